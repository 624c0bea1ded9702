"""Sites past 4 GiB, in 512 MiB of address space."""

import json
import subprocess

FAR = (4 << 30) + 1000


def shell(script, folder):
    command = ["bash", "-c", f"ulimit -v {512 << 10}; {script}"]
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=False)


def test_signatures_have_the_right_offsets_and_gaps(tmp_path):
    with (tmp_path / "disk").open("wb") as file:
        file.write(b"..head")
        file.seek(FAR)
        file.write(b"tail")
    head, tail = b"head".hex(), b"tail".hex()
    gap = FAR - 6
    (tmp_path / "rules.ndb").write_text(
        f"anywhere:0:*:{tail}\n"
        f"placed:0:{FAR}:{tail}\n"
        f"from_end:0:EOF-4:{tail}\n"
        f"gap:0:*:{head}{{{gap}}}{tail}\n"
        f"placed_in_32_bits:0:{FAR % 2**32}:{tail}\n"
        f"gap_in_32_bits:0:*:{head}{{{gap % 2**32}}}{tail}\n"
    )
    rows = shell('"$HAYRAKE" scan --json -f rules.ndb disk', tmp_path).stdout.splitlines()
    offsets = {row["signature"]: row["offset"] for row in map(json.loads, rows)}
    assert offsets == {"anywhere": FAR, "placed": FAR, "from_end": FAR, "gap": 2}


def test_a_motif_has_the_right_place_in_one_long_record(tmp_path):
    record = f"echo '>long'; head -c {FAR} /dev/zero | tr '\\0' N; echo GATTACA"
    done = shell(f'({record}) | "$HAYRAKE" dna -e GATTACA', tmp_path)
    assert (done.returncode, done.stdout) == (0, f"long\t{FAR}\t{FAR + 7}\tGATTACA\t0\t+\n")
