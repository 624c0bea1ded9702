"""Compares `hayrake scan` with clamscan, which is given only the test's own signatures."""

import re
import subprocess


def hits(output):
    """Lines such as `NAME: SIGNATURE FOUND`. clamscan names no member, so those are left out."""
    lines = output.decode().replace(".UNOFFICIAL", "").splitlines()
    found = (re.sub("![^:]*", "", line) for line in lines if line.endswith(" FOUND"))
    return {line.rsplit("/", 1)[-1] for line in found}


def clamscan(rules, folder):
    command = ["clamscan", "--allmatch", "--no-summary", "-d", rules, folder]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return hits(done.stdout)


def assert_hits_of_clamscan(hayrake, database, lines, files):
    rules = hayrake.write(database, "".join(f"{line}\n" for line in lines))
    for name, content in files.items():
        folder = hayrake.write(f"files/{name}", content).parent
    found = hits(hayrake("scan", "-f", rules, "files", status=1).stdout)
    # In clamscan, similar signatures now and then change each other's hits; alone they do not.
    by_name = {re.split("[:=;]", line)[0]: line for line in lines}
    disputed = {hit: by_name[hit.split()[1]] for hit in found ^ clamscan(rules, folder)}
    assert len(disputed) <= len(found) // 200, [(*row, row[0] in found) for row in disputed.items()]
    for hit, line in disputed.items():
        alone = clamscan(hayrake.write(database, f"{line}\n"), folder)
        assert (hit in found) == (hit in alone), line
    return found
