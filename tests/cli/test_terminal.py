"""What people see on a terminal."""

import os
import re
import subprocess
import time

from harness import TIMEOUT
from terminal import COLORED, PLAIN, on_terminal, open_terminal, read_all, read_some


def test_find_shows_path_line_column_and_context(hayrake):
    hayrake.write("a", "one\r\n\té Cat sat\r\ndog")
    hayrake.write("list", "cat\tpet\ndog\n")
    shown = on_terminal(hayrake, "find", "-i", "-f", "list", "a")
    assert shown == "a:2:4: é [Cat] sat  (cat: pet)\na:3:1: [dog]\n"


def test_colour_follows_the_option_before_the_environment(hayrake):
    hayrake.write("a", "a cat")
    red = "a \033[01;31m\033[Kcat\033[m\033[K\n"
    arguments = ["find", "-e", "cat", "a"]
    assert on_terminal(hayrake, *arguments, env=COLORED).endswith(red)
    assert on_terminal(hayrake, *arguments, "--color=always", env=PLAIN).endswith(red)
    assert "\033" not in on_terminal(hayrake, *arguments, "--color", "never", env=COLORED)
    assert "\033" not in on_terminal(hayrake, *arguments, env={**COLORED, "TERM": "dumb"})


def test_control_bytes_never_reach_the_terminal(hayrake):
    hayrake.write("in/\033[2J", b"\x07\x1b]0;cat\x08\xc2\x9b\x9b\x7f\r.\n")
    hayrake.write("list", b"cat\x08\tlabel\x1b\n")
    for command in ["find", "count", "count --by-label", "find --json", "grep -e cat"]:
        shown = on_terminal(hayrake, *command.split(), "-f", "list", "in")
        assert shown and shown.replace("\n", "").isprintable(), command
    assert b"\033" not in hayrake("find", "-e", "x", "\033[2J", status=2).stderr


def test_excerpts_of_long_lines_fit_and_keep_their_places(hayrake):
    lines = ["".join(f"{number:03}é-cat-" + "." * number for number in range(700)), "cat"] * 2
    hayrake.write("a", "\n".join(lines))
    shown = on_terminal(hayrake, "find", "-e", "cat", "a", columns=70).splitlines()
    places = [
        f"a:{number}:{match.start() + 1}"
        for number, line in enumerate(lines, 1)
        for match in re.finditer("cat", line)
    ]
    assert [line.partition(": ")[0] for line in shown] == places
    assert max(map(len, shown)) < 70
    for number in range(30, 700):
        assert re.search(rf"…\.+{number:03}é-\[cat\]-\.{{15,}}…$", shown[number])


def test_count_draws_bars_to_scale(hayrake):
    hayrake.write("a", "a" * 1000 + "b" * 500 + "c")
    shown = on_terminal(hayrake, "count", "--zeros", "-ea", "-eb", "-ec", "-ed", "a")
    assert shown.splitlines() == [
        f"1000 {'█' * 24} a",
        f" 500 {'█' * 12:24} b",
        f"   1 {'▏':24} c",
        f"   0 {'':24} d",
    ]


def test_long_work_shows_progress_and_then_erases_it(hayrake):
    screen, device = open_terminal()
    options = {"stderr": device, "stdout": subprocess.DEVNULL, "env": os.environ | PLAIN}
    with hayrake.start("count", "-e", "x", **options) as process:
        os.close(device)
        deadline = time.monotonic() + TIMEOUT
        while not (shown := read_some(screen, 0.02)) and time.monotonic() < deadline:
            process.stdin.write(b"." * 200_000)
    assert re.search(rb"searching .* MB/s", shown)
    assert read_all(screen).endswith(b"\r\033[K")
    os.close(screen)
