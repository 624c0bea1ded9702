"""Shared matchers, the GIL and Ctrl-C."""

import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pyarrow
import pytest
from hayrake import Matcher, Wildcards, columns

import reference


def test_threads_share_a_matcher():
    patterns = ["ab", "é", "bé", "aab"]
    matcher = Matcher(patterns)
    units = ["".join(random.Random(seed).choices("abé", k=50)) + "." for seed in range(24)]

    def search(unit):
        text = unit * 1000
        return len(matcher.find(text)), matcher.count(text), matcher.mask(text)

    with ThreadPoolExecutor(8) as pool:
        for unit, (listed, counted, masked) in zip(units, pool.map(search, units), strict=True):
            assert listed == counted == 1000 * len(reference.find(patterns, unit))
            assert masked == reference.mask(patterns, unit) * 1000


def lets_another_thread_run(work):
    """With switching turned off, the other thread runs only if `work` releases the GIL."""
    gate, ran = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        time.sleep(2 * interval)  # for a switch that was already asked for
        gate.release()
        for _ in range(200):  # until the system has given that thread a core
            work()
            if ran:
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        other.join()


MATCHER = Matcher({"ab": "x"})
TEXT = "abé....." * 100_000
MOTIFS = Wildcards(["GANTC"], "motifs")
WORDS = [f"{number:x}" for number in range(20_000)]


class Exported:
    """Keeps pyarrow, which releases the GIL too, out of the call."""

    def __init__(self, column):
        self.__arrow_c_array__ = column.__arrow_c_array__


ROWS = Exported(columns.mask(MATCHER, Exported(pyarrow.array([TEXT]))))


@pytest.mark.parametrize(
    "work",
    [
        lambda: Matcher(WORDS),
        lambda: MATCHER.find(TEXT),
        lambda: MATCHER.count(TEXT),
        lambda: MATCHER.replace(TEXT),
        lambda: MATCHER.mask_stream().feed(TEXT),
        lambda: columns.count(MATCHER, ROWS),
        lambda: MOTIFS.find(TEXT),
    ],
)
def test_long_work_releases_the_gil(work):
    assert lets_another_thread_run(work)


def test_a_short_search_keeps_the_gil():
    assert not lets_another_thread_run(lambda: MATCHER.find("ab"))


# Each would run for far longer than the time limit. Untouched pages of zeros take no memory.
ENDLESS = """
import mmap
from hayrake import Matcher, Wildcards, columns
zeros = mmap.mmap(-1, 1 << 40, mmap.MAP_PRIVATE, mmap.PROT_READ)
{setup}
matcher = Matcher([b"needle"])
try:
    print("searching", flush=True)
    {search}
except KeyboardInterrupt:
    print(matcher.find(b"a needle")[0].start)
"""
ENDLESS_COLUMN = """
import array, pyarrow
offsets = array.array("q", range(0, len(zeros), 1 << 20))
buffers = [None, pyarrow.py_buffer(offsets), pyarrow.py_buffer(zeros)]
rows = pyarrow.Array.from_buffers(pyarrow.large_binary(), len(offsets) - 1, buffers)
"""


@pytest.mark.parametrize(
    ("setup", "search"),
    [
        ("", "matcher.find(zeros)"),
        ("", "matcher.count(zeros, threads=2)"),
        ("", "next(matcher.finditer(zeros))"),
        ("", "Wildcards(['4d5a??50'], 'signatures').find(zeros)"),
        pytest.param(ENDLESS_COLUMN, "columns.contains(matcher, rows)", id="column"),
    ],
)
def test_ctrl_c_ends_a_search_and_the_matcher_still_works(setup, search):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS.format(setup=setup, search=search)],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "searching\n"
            time.sleep(0.1)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0] == "2\n"
        finally:
            child.kill()


def test_ctrl_c_ends_a_build_while_it_runs_and_the_builder_leaves():
    def threads():
        return {task.name for task in Path("/proc/self/task").iterdir()}

    def interrupt_once_building(*_):
        if not builders:
            builders.update(threads() - before)
            if builders:
                raise KeyboardInterrupt

    data = random.Random(1).randbytes(30_000_000)
    patterns = [data[at : at + 30] for at in range(0, len(data), 30)]
    before, builders = threads(), set()
    previous = signal.signal(signal.SIGALRM, interrupt_once_building)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            Matcher(patterns)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    for _ in range(3000):
        if builders & threads():
            time.sleep(0.01)
    assert not builders & threads()
