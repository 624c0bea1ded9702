"""Times contestants in turn, so that a spell of noise falls on all of them."""

import subprocess
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from .bench import Bench, Command
from .results import BenchError, Row

# A peer this many times slower than the best peer cannot win by noise, and is not run again.
HOPELESS = 2.0
# Noise is a small part of a run of this many seconds, so such a peer runs once.
LONG_RUN = 5.0


def contenders(seconds: Mapping[str, float]) -> list[str]:
    """The peers that could still be the fastest, given their best times so far."""
    bound = HOPELESS * min(seconds.values(), default=0)
    return [name for name, best in seconds.items() if best <= bound]


def _timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def race_calls(
    bench: Bench,
    name: str,
    target: float | None,
    ours: Callable[[], Any],
    peers: Mapping[str, Callable[[], Any]],
    digest: Callable[[str, Any], object] = lambda _engine, result: result,
) -> Row:
    """The best time of `ours` against that of the fastest peer.

    `digest(engine, result)`, which is not timed, must be the same for "Hayrake" and every peer.
    """
    best, result = _timed(ours)
    expected = digest("Hayrake", result)
    seconds: dict[str, float] = {}
    stopped = []
    for peer, call in peers.items():
        try:
            seconds[peer], result = _timed(call)
        except subprocess.TimeoutExpired:
            stopped.append(peer)
            continue
        if digest(peer, result) != expected:
            raise BenchError(f"{name}: {peer} and Hayrake disagree")
    del result
    for _ in range(bench.rounds - 1):
        best = min(best, _timed(ours)[0])
        for peer in contenders(seconds):
            if seconds[peer] <= LONG_RUN:
                seconds[peer] = min(seconds[peer], _timed(peers[peer])[0])

    note = f"stopped at {bench.limit:g} s: {', '.join(stopped)}" if stopped else ""
    figures = {"Hayrake": best, **seconds}
    if not seconds:
        return Row(name, "s", best, "the time limit", bench.limit, target, False, note, figures)
    fastest = min(seconds, key=seconds.__getitem__)
    return Row(name, "s", best, fastest, seconds[fastest], target, False, note, figures)


def _output(command: Command, limit: float | None) -> bytes:
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=limit, check=False
        )
    except FileNotFoundError:
        raise BenchError(f"{command[0]} is missing; install it and run again") from None
    if done.returncode not in (0, 1):  # searching tools tell a hit from none by 0 and 1
        words = " ".join(map(str, command))
        raise BenchError(f"{words} gave status {done.returncode}: {done.stderr.decode()[-500:]}")
    return done.stdout


def race(
    bench: Bench,
    name: str,
    target: float | None,
    ours: Command,
    peers: Mapping[str, Command],
    digest: Callable[[str, bytes], object] = lambda _engine, output: output,
) -> Row:
    """As `race_calls`, for whole processes: the result is the standard output."""
    calls = {peer: partial(_output, command, bench.limit) for peer, command in peers.items()}
    return race_calls(bench, name, target, partial(_output, ours, None), calls, digest)
