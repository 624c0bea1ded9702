"""The lint's check on circles and on the order of folders, tried on small trees."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_dependencies.py"

SOUND = {
    "include/hayrake.h": 'extern "C" {\nAPI(1) int hayrake_find(void);\n}',
    "src/base.h": "int hr_low(void);",
    "src/base.c": '#include "base.h"\nint hr_low(void) { return 0; }',
    "src/scan/scan.h": "int hr_a(void);\nint hr_b(void);\nextern const int hr_x, hr_table[];",
    "src/scan/a.c": '#include "scan/scan.h"\nint hr_a(void) { return hr_b() + hr_low(); }',
    "src/scan/b.c": '#include "scan/scan.h"\nint hr_b(void) { return 1; }',
    "src/search/find.c": "int hayrake_find(void) { return hr_a(); }",
    "lists/lists.h": "",
    "cli/commands/find/find.h": '#include "lists/lists.h"',
}


def check(folder, added):
    for name in SOUND.keys() | added.keys():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{SOUND.get(name, '')}\n{added.get(name, '')}\n")
    done = subprocess.run([sys.executable, SCRIPT, folder], capture_output=True, text=True)
    assert done.stderr == ""
    return done.returncode, done.stdout


def test_comments_strings_members_and_declarations_are_no_uses(tmp_path):
    code = 'int hr_a(void);\nint f(s *p) { /* hr_a() */ return p->hr_a + g("hr_a() {"); }'
    assert check(tmp_path, {"src/scan/b.c": code}) == (0, "")


@pytest.mark.parametrize(
    "added",
    [
        {"src/scan/b.c": "static int f(void) { return hr_a(); }"},
        {"src/scan/b.c": "static int (*const f[])(void) = {hr_a};"},
        {"src/scan/b.c": "#ifdef _WIN32\n#define F() \\\n hr_a()\n#endif"},
        {"src/scan/b.c": '#include "a.h"', "src/scan/a.h": ""},
        {"src/scan/b.c": "int f(void) { return hr_x; }", "src/scan/a.c": "const int hr_x = 1;"},
        {"src/scan/scan.h": "static inline int f(void) { return hr_b(); }"},
        {"lists/lists.h": '#include "lists/b.h"', "lists/b.h": '#include "lists/lists.h"'},
        {"python/src/a.h": '#include "b.h"', "python/src/b.h": '#include "a.h"'},
    ],
    ids=["call", "address", "macro", "include", "variable", "inline", "lists", "python"],
)
def test_a_circle_is_refused(tmp_path, added):
    status, output = check(tmp_path, added)
    assert status == 1
    assert "a circle" in output
    assert next(iter(added)) in output


@pytest.mark.parametrize(
    ("name", "code", "message"),
    [
        ("src/simd/c.c", "int f(void) { return hr_b(); }", "src/simd may not depend on src/scan"),
        ("src/text/c.c", "int f(void) { return hayrake_find(); }", "on src/search"),
        ("cli/commands/grep/c.c", '#include "commands/find/find.h"', "on cli/commands/find"),
        ("cli/c.c", '#include "../src/base.h"', "cli may not depend on src/base"),
        ("src/c.c", '#include "lists/lists.h"', "src may not depend on lists"),
    ],
)
def test_a_dependency_against_the_order_is_refused(tmp_path, name, code, message):
    status, output = check(tmp_path, {name: code})
    assert status == 1
    assert message in output
