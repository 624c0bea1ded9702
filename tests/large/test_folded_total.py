"""A small list that folds to more than 2 GiB, in 256 MiB of address space."""

import subprocess


def test_patterns_that_fold_past_the_total_are_refused(tmp_path):
    (tmp_path / "map").write_text("a\t" + "b" * 256 + "\n")
    (tmp_path / "list").write_text("".join(f"{n}" + "a" * 65_000 + "\n" for n in range(130)))
    script = f'ulimit -v {256 << 10} -t 120; "$HAYRAKE" find --map map -f list /dev/null'
    done = subprocess.run(["bash", "-c", script], cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 2
    assert b"fold to more than the limit of 2 GiB" in done.stderr
