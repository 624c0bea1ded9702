"""Runs the library's engines on one workload, in turn, and checks that they agree."""

import json
import random
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace

from . import engines
from .bench import Bench, Workload
from .engines import HAYRAKE, HYPERSCANS, NoAnswerError, Process
from .race import LONG_RUN, contenders
from .results import BenchError, Row

# The jobs that must all find the same matches, given the same flags.
SEARCHES = ("text", "lines", "blocks", "stream", "flows", "batch")
UNTIMED = ("peak", "save", "flow-bytes", "scanner-bytes")
# A build of more seconds than this is steady enough to be timed once.
LONG_BUILD = 1.0


@dataclass(frozen=True)
class Entrant:
    """An engine with its settings."""

    engine: str = HAYRAKE
    mode: str = "all"
    jobs: tuple[str, ...] = ("text",)  # what is timed; it is built in any case
    flags: tuple[str, ...] = ()  # options that change the matches
    tuning: tuple[str, ...] = ()  # options that must not
    cpu: str | None = None
    judged: bool = True  # if not, a peer is checked and shown but is no yardstick

    @property
    def key(self) -> str:
        return " ".join([self.engine, self.mode, *self.flags])

    def serves(self, mode: str) -> bool:
        """Hyperscan has only `all`, and its time counts for `longest` too."""
        return self.mode == mode or self.engine in HYPERSCANS


@dataclass
class Figures:
    seconds: dict[str, float] = field(default_factory=dict)  # median of its processes' best
    amounts: dict[str, int] = field(default_factory=dict)  # its matches, or bytes
    checksum: int | None = None
    absence: str = ""  # why a figure is missing
    limit: float = 0  # the time limit then; a longer one earns another try


class Contest:
    def __init__(self, bench: Bench, workload: Workload, entrants: Sequence[Entrant]) -> None:
        self.bench, self.workload = bench, workload
        self.peers = [entrant for entrant in entrants if entrant.engine != HAYRAKE]
        self.figures = {entrant: Figures() for entrant in entrants}
        self._store = bench.folder("peers") / f"{workload.name}.json"
        self._processes: dict[Entrant, Process] = {}
        self._checksums: dict[tuple[str, ...], tuple[int, Entrant]] = {}
        try:
            self._run(self._plan())
        finally:
            for process in self._processes.values():
                process.close()

    def _stored(self) -> dict[str, Figures]:
        made = max(self.workload.patterns.stat().st_mtime, self.workload.text.stat().st_mtime)
        if not self._store.exists() or self._store.stat().st_mtime < made:
            return {}
        return {key: Figures(**value) for key, value in json.loads(self._store.read_text()).items()}

    def _plan(self) -> dict[Entrant, list[str]]:
        """The jobs to run now; stored figures stand in for the others."""
        plan = {entrant: list(entrant.jobs) for entrant in self.figures}
        stored = {} if self.bench.peers == "all" else self._stored()
        known = [peer for peer in self.peers if peer.key in stored]
        self.figures |= {peer: stored[peer.key] for peer in known}
        for peer in known:
            figures = self.figures[peer]
            self._agree(peer, figures.checksum)
            if figures.limit < self.bench.limit:
                figures.absence = ""
            new = [job for job in peer.jobs if job not in figures.seconds and not figures.absence]
            close = [job for job in peer.jobs if self._contends(peer, job)]
            plan[peer] = new + (close if self.bench.peers == "close" else [])
        for peer in known:
            for job in plan[peer]:
                self.figures[peer].seconds.pop(job, None)
        return {entrant: jobs for entrant, jobs in plan.items() if jobs}

    def _contends(self, peer: Entrant, job: str) -> bool:
        rivals = {rival.key: s for rival, s in self.times(job, peer.mode, peer.flags).items()}
        return peer.key in contenders(rivals)

    def _repeats(self, entrant: Entrant, job: str) -> bool:
        seconds = self.figures[entrant].seconds.get(job)
        long = LONG_BUILD if job == "build" else LONG_RUN
        if seconds is None or job in UNTIMED or seconds > long:
            return False
        return entrant.engine == HAYRAKE or self._contends(entrant, job)

    def _run(self, plan: dict[Entrant, list[str]]) -> None:
        """Starts several processes of each contender, since one can be slow for all its life."""
        bests: dict[tuple[Entrant, str], list[float]] = {}
        ran_peers = any(peer in plan for peer in self.peers)
        for _ in range(self.bench.processes):
            for entrant, jobs in plan.items():
                for job in jobs:
                    self.figures[entrant].seconds.pop(job, None)
            self._run_processes(dict(random.sample(list(plan.items()), len(plan))))
            for entrant, jobs in plan.items():
                seconds = self.figures[entrant].seconds
                for job in (job for job in jobs if job in seconds):
                    bests.setdefault((entrant, job), []).append(seconds[job])
            for (entrant, job), times in bests.items():
                self.figures[entrant].seconds[job] = statistics.median(times)
            again = {e: [job for job in plan[e] if self._repeats(e, job)] for e in plan}
            plan = {e: jobs for e, jobs in again.items() if jobs and not self.figures[e].absence}
        if ran_peers:
            self._store_peers()

    def _run_processes(self, plan: dict[Entrant, list[str]]) -> None:
        for entrant, jobs in plan.items():
            program = engines.command(self.bench, entrant.engine)
            options = [entrant.mode, *entrant.flags, *entrant.tuning]
            settings = {"BENCH_IMAGE": str(self.bench.work / "saved.hrk")}
            settings |= {"HAYRAKE_CPU": entrant.cpu} if entrant.cpu else {}
            self._processes[entrant] = Process(program, self.workload, options, settings)
            self._take_turn(entrant, ["build", *(job for job in jobs if job != "build")])
            for other in list(self._processes):
                if not any(self._repeats(other, job) for job in plan[other]):
                    self._processes.pop(other).close()
        for _ in range(self.bench.rounds - 1):
            for entrant in list(self._processes):
                jobs = [job for job in plan[entrant] if self._repeats(entrant, job)]
                self._take_turn(entrant, jobs)
        while self._processes:
            self._processes.popitem()[1].close()

    def _store_peers(self) -> None:
        """Keeps each peer's best times ever, so that a noisy run cannot make it look hopeless."""
        stored = self._stored()
        for peer in self.peers:
            old, new = stored.get(peer.key, Figures()), self.figures[peer]
            best = {job: min(s, old.seconds.get(job, s)) for job, s in new.seconds.items()}
            stored[peer.key] = replace(
                new, seconds=old.seconds | best, amounts=old.amounts | new.amounts
            )
        self._store.write_text(json.dumps({k: asdict(v) for k, v in stored.items()}, indent=1))

    def _take_turn(self, entrant: Entrant, jobs: Iterable[str]) -> None:
        figures, ours = self.figures[entrant], entrant.engine == HAYRAKE
        for job in jobs:
            try:
                answer = self._processes[entrant].ask(job, None if ours else self.bench.limit)
            except NoAnswerError as reason:
                if ours:
                    raise BenchError(f"{self.workload.name}: Hayrake, {job}: {reason}") from None
                figures.absence, figures.limit = str(reason), self.bench.limit
                self._processes.pop(entrant).close()
                return
            figures.seconds[job] = min(answer.seconds, figures.seconds.get(job, answer.seconds))
            figures.amounts[job] = answer.amount
            if job in SEARCHES:
                figures.checksum = answer.checksum
                self._agree(entrant, answer.checksum)

    def _agree(self, entrant: Entrant, checksum: int | None) -> None:
        if checksum is None:
            return
        meaning = (entrant.mode, *entrant.flags)
        expected, witness = self._checksums.setdefault(meaning, (checksum, entrant))
        if checksum != expected:
            sides = (
                f"{' '.join([side.key, *side.tuning])} {self.figures[side].amounts}"
                for side in (witness, entrant)
            )
            raise BenchError(f"{self.workload.name}: checksums differ: {' and '.join(sides)}")

    def times(self, job: str, mode: str, flags: tuple[str, ...] = ()) -> dict[Entrant, float]:
        """Of the peers that are yardsticks. A build in either mode counts as a build."""
        return {
            peer: self.figures[peer].seconds[job]
            for peer in self.peers
            if peer.judged and job in self.figures[peer].seconds
            if (job == "build" or peer.serves(mode)) and peer.flags == flags
        }

    def speed(self, entrant: Entrant, job: str = "text") -> float:
        """In MB/s."""
        return self.workload.text.stat().st_size / self.figures[entrant].seconds[job] / 1e6

    def remarks(self, job: str, mode: str) -> str:
        """Names the peers that gave no figure, and those whose figure does not count."""
        remarks: dict[str, list[str]] = {}
        for peer in (peer for peer in self.peers if peer.serves(mode)):
            figures = self.figures[peer]
            if job not in figures.seconds and figures.absence not in ("", "not UTF-8"):
                remarks.setdefault(figures.absence, []).append(peer.engine)
            elif job in SEARCHES and job in figures.seconds and not peer.judged:
                speed = f"{self.speed(peer, job):,.0f} MB/s, not counted"
                remarks.setdefault(speed, []).append(peer.engine)
        return "; ".join(f"{', '.join(names)}: {remark}" for remark, names in remarks.items())

    def row(self, ours: Entrant, target: float | None, job: str = "text", name: str = "") -> Row:
        """Our throughput against the fastest peer's."""
        name = name or self.workload.name
        peers = self.times(job, ours.mode, ours.flags)
        speeds = {peer.engine: self.speed(peer, job) for peer in peers}
        fastest = max(speeds, key=speeds.__getitem__, default="no peer")
        note = self.remarks(job, ours.mode)
        speed = self.speed(ours, job)
        return Row(name, "MB/s", speed, fastest, speeds.get(fastest), target, False, note, speeds)

    def share(
        self, name: str, ours: Entrant, base: Entrant, against: str, target: float | None
    ) -> Row:
        """Hayrake's throughput with one setting against that with another."""
        speeds = (self.speed(entrant, entrant.jobs[0]) for entrant in (ours, base))
        return Row(name, "MB/s", next(speeds), against, next(speeds), target)


def peers(
    names: Iterable[str], modes: Iterable[str], jobs: tuple[str, ...] = ("text",)
) -> list[Entrant]:
    """The named peers in each mode that they have."""
    return [
        Entrant(name, mode, jobs)
        for mode in modes
        for name in names
        if mode == "all" or name not in HYPERSCANS
    ]
