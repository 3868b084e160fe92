"""Time whole commands, in the unit U: the time of `python -c "import sympy"` in the same run."""

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from statistics import median

import psutil

PAPERS = [
    "aljaf_same_disease",
    "majeed_ali_2017",
    "mustafa_amin_2019",
    "naji_aljaf_2011",
    "wuhaib_yaseen_2020",
]
MAX_MEGABYTES = 4000


@dataclass(frozen=True)
class Measurement:
    """`units` is the wall time in U, and `megabytes` the peak of the largest single process.

    `status` is None if a cap stopped it.
    """

    units: float
    megabytes: float
    status: int | None

    def __str__(self) -> str:
        return f"{'over ' if self.status is None else ''}{self.units:.{int(self.units < 20)}f}"


def measured(command: Sequence[str], cap: float) -> Measurement:
    """Run a command for at most `cap` U. A machine's speed drifts, so U is taken just before and after."""
    before, ended, peaks = _imports(), threading.Event(), [0.0]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as job:
        deadline = start + cap * median(before)
        threading.Thread(target=_watch, args=(psutil.Process(job.pid), deadline, ended, peaks)).start()
        _, status, usage = os.wait4(job.pid, 0)
        seconds = time.perf_counter() - start
        ended.set()
    code = None if os.WIFSIGNALED(status) else os.WEXITSTATUS(status)
    return Measurement(seconds / median(before + _imports()), max(usage.ru_maxrss / 2**10, *peaks), code)


def _watch(job: psutil.Process, deadline: float, ended: threading.Event, peaks: list[float]) -> None:
    while not ended.wait(0.5):
        with contextlib.suppress(psutil.Error):
            family = [job, *job.children(recursive=True)]
            peaks += [process.memory_info().rss / 2**20 for process in family]
            for process in family if time.perf_counter() > deadline or max(peaks) > MAX_MEGABYTES else ():
                process.kill()


def _imports(count: int = 2) -> list[float]:
    def once() -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", "import sympy"], check=True)
        return time.perf_counter() - start

    return [once() for _ in range(count)]


@cache
def unit() -> float:
    return median(_imports(7))


def symstab(*arguments: str, cap: float = 2000, kept: str | None = None) -> Measurement:
    """Run a command with an empty cache, or with the one in the folder `kept`."""
    with tempfile.TemporaryDirectory() as empty:
        os.environ["SYMSTAB_CACHE"] = kept or empty
        return measured([sys.executable, "-m", "symstab", *arguments], cap)


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))
