"""The lists that `hayrake dna` is given: each must give its motifs, under the right names."""

import shlex

import pytest

A, B, C, D = (
    "ACCAACCAACTTTCGATCTC",
    "CATCTTTAAGATGTTGACGT",
    "CTGTTTTACAGGTTCGCGAC",
    "TAAGGATCAGTGCCAAGCTC",
)
ENZYMES = {"EcoRI": "GAATTC", "BsaI": "GGTCTC"}
GUIDES = {A: A, B: B}
NAMED = {"g1": A, "g2": B}
PREFACE = """ \nREBASE version 999     {0}.999\n
    =-=-=-=-=\n    A database, and a note on what was changed by whom.\n    =-=-=-=-=\n
Rich Roberts     Jan 1 2000\n \n"""

# A name, the file's name and any options, its text, its motifs by name, and part of its message.
LISTS = [
    *((word, "l", f"{word}\n{A}\n{B}\n", GUIDES, "") for word in ("gRNA", "sgRNA", "DNA", "Guide")),
    *((word, "l", f"{word}\n{A}\n{B}\n", GUIDES, "a heading") for word in ("Tags", "strand", "xy")),
    ("small letters", "l", f"sgrna\n{A.lower()}\n", {A.lower(): A}, ""),
    ("a short motif", "l", f"GANTC\n{A}\n", {"GANTC": "GACTC", A: A}, ""),
    ("a small n", "l", "GAnTC\nGAATTC\n", {"GAnTC": "GACTC", "GAATTC": "GAATTC"}, ""),
    ("all codes", "l", "RRACH\nGATC\n", {"RRACH": "GGACT", "GATC": "GATC"}, ""),
    ("in doubt", "l", f"TAG\n{A}\n", {"TAG": "TAG", A: A}, "--header 1"),
    ("told a heading", "l --header 1", f"TAG\n{A}\n", {A: A}, ""),
    ("told none", "l --header 0", f"gRNA\n{A}\n", {"gRNA": "GACA", A: A}, ""),
    ("a heading of two", "l", f"id\tgRNA\ng1\t{A}\ng2\t{B}\n", NAMED, ""),
    ("a heading beside id", "l.csv", f"id,TAG\ng1,{A}\ng2,{B}\n", NAMED, ""),
    ("a title", "l.csv", f"Order 7,\n\nName,Oligo\ng1,{A}\ng2,{B}\n", NAMED, ""),
    ("pairs", "l.csv", f"{A},{B}\n{C},{D}\n", {A: A, B: B, C: C, D: D}, ""),
    ("pairs by blanks", "l", f"{A} {B}\n", GUIDES, ""),
    ("named pairs", "l", f"p\t{A}\t{B}\n", {"p_1": A, "p_2": B}, ""),
    ("headed pairs", "l.csv", f"name,fwd,rev,bp\np,{A},{B},99\n", {"p_fwd": A, "p_rev": B}, ""),
    ("a name for each", "l", f"g1\t{A}\tg2\t{B}\n", NAMED, ""),
    ("other columns", "l.csv", f"id,guide,context\ng,{A},{B}\n", {"g_guide": A, "g_context": B},
     "--column"),
    ("open columns", "l.csv --column 2-", f"p,{A},{B}\n", GUIDES, ""),
    ("a gene of bases", "l", f"{A}\tGATA\n{B}\tCAT\n", {"GATA": A, "CAT": B}, ""),
    ("ARTIC's table", "l.tsv",
     f"name\tpool\tseq\tlength\t%gc\ttm (use 65)\ng1\tp_1\t{A}\t20\t45.0\t60.1\n"
     f"g2\tp_1\t{B}\t20\t35.0\t60.7\n", NAMED, ""),
    ("ARTIC's BED", "l.bed",
     f"# a note\nMN1.3\t30\t50\tg1\t1\t+\t{A}\nMN1.3\t385\t405\tg2\t1\t-\t{B}\n", NAMED, ""),
    ("MAGeCK", "l.txt", f"g1\t{A}\tCAT\ng2\t{B}\tCAT\n", NAMED, ""),
    ("MAGeCK headed", "l.txt", f"sgRNA\tsequence\tgene\ng1\t{A}\tX\ng2\t{B}\tX\n", NAMED, ""),
    ("MAGeCK as CSV", "l.csv", f"g1,{A},TP53\ng2,{B},TP53\n", NAMED, ""),
    ("CSV named .txt", "l.txt", f"g1,{A},TP53\ng2,{B},TP53\n", NAMED, ""),
    ("the gene first", "l.csv", f"gene,id,seq\nX,g1,{A}\nX,g2,{B}\n", NAMED, ""),
    ("the flag for ids", "l.csv --label-column id", f"id,sequence,gene\ng1,{A},X\ng2,{B},X\n",
     NAMED, ""),
    ("an empty cell", "l.csv", f"id,seq\ng1,{A}\ng0,\ng2,{B}\n", NAMED, "l.csv:3: skipped 1 row"),
    ("JSON", "l.json", f'{{"g1": "{A}", "g2": "{B}"}}', NAMED, ""),
    ("a vendor's", "l.csv",
     f"Name,Sequence\ng1,5'-{A}-3'\ng2,/5Phos/C*A*T CTT TAA GAT GTT GAC GT\n", NAMED, ""),
    ("in threes", "l", "g2 CAT CTT TAA GAT GTT GAC GT\n", {"g2": B}, ""),
    ("blanks in names", "l", f"Read 1 primer   {A}\nP7  {B}\n", {"Read 1 primer": A, "P7": B}, ""),
    ("cut marks", "l", "EcoRI\tG^AATT_C\nBsaI\t(8/13)GGTCTC(-1/5)\n", ENZYMES, ""),
    ("an unknown site", "l", "EcoRI G/AATTC\nAbcI ?\nBsaI GGTCTC\n", ENZYMES, "skipped 1 row"),
    ("EMBOSS", "emboss_e.999",
     "# REBASE version 999\n#\nEcoRI\tGAATTC\t6\t2\t0\t1\t5\t0\t0\n"
     "BsaI\tggtctc\t6\t2\t0\t7\t11\t0\t0\n",
     ENZYMES, ""),
    ("EMBOSS by blanks", "l", "EcoRI  GAATTC 6 2 0 1 5 0 0\nBsaI   ggtctc 6 2 0 7 11 0 0\n",
     ENZYMES, ""),
    ("REBASE's bionet", "bionet.999",
     PREFACE.format("bionet") + "EcoRI      G^AATTC\nBsaI (Eco31I)   GGTCTC^\n", ENZYMES, ""),
    ("its rows alone", "l", "EcoRI      G^AATTC\nBsaI (Eco31I)   GGTCTC^\n", ENZYMES, ""),
    ("REBASE's GCG", "gcg.999",
     PREFACE.format("gcg") + "..\nEcoRI 1 G'AATT_C 4 ! >BCN\n;BsaI 7 GGTCTC'_ 4 ! Eco31I >N\n",
     ENZYMES, ""),
    ("REBASE's fields", "withrefm.999",
     PREFACE.format("withrefm") + "<1>EcoRI\n<2>\n<3>G^AATTC\n<4>3(6)\n<5>Escherichia coli\n\n"
     "<1>BsaI\n<2>Eco31I\n<3>GGTCTC(1/5)\n", ENZYMES, ""),
]  # fmt: skip


@pytest.mark.parametrize(
    ("_name", "file", "text", "motifs", "says"), LISTS, ids=[r[0] for r in LISTS]
)
def test_a_list_gives_its_motifs(hayrake, _name, file, text, motifs, says):
    path, *options = shlex.split(file)
    hayrake.write(path, text)
    reads = "".join(f">{i}\n{bases}\n" for i, bases in enumerate(motifs.values()))
    arguments = ["dna", "--strand", "+", "--at", "0", "-f", path, *options]
    counted = hayrake(*arguments, "--count", text=reads)
    assert [line.split("\t")[1] for line in counted.stdout.decode().splitlines()] == list(motifs)
    assert says in counted.stderr.decode() if says else counted.stderr == b""
    sites = hayrake(*arguments, text=reads).stdout.decode().splitlines()
    for i, (name, bases) in enumerate(motifs.items()):
        assert f"{i}\t0\t{len(bases)}\t{name}\t0\t+" in sites


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (f"GAXTC\n{A}\n", "l:1: 'X' is not a base"),
        (f"p1\t{A[:9]}X{A[9:]}\np2\t{B}\n", "l:1: 'X' is not a base"),
        (f"{A}\t{B}\n{C}\t{D}\n{B}\t{A}-\n", "l:3: '-' is not a base"),
        (f"{A},{B}\n{C},none\n", "l:2: 'o' is not a base"),
        (f"{A}\n3'-{B}-5'\n", "l:2: '3' is not a base"),
        (f"{A}\nAC/ideoxyI/GT\n", "l:2: 'i' is not a base"),
        (
            "MKTAYIAKQRQISFVK\nSHFSRQLEERLGLIEV\n",
            "l:1: 'I' is not a base, and this looks like a pro",
        ),
        ("MN1.3\t30\t50\tg1\t1\t+\nMN1.3\t385\t405\tg2\t1\t-\n", "no column is more like seq"),
    ],
)
def test_what_is_no_motif_is_refused_and_not_passed_over(hayrake, text, says):
    hayrake.write("l", text)
    assert says in hayrake("dna", "-f", "l", text=">r\nA\n", status=2).stderr.decode()
