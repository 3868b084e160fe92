"""Run tasks in processes that are killed at a limit of time or memory.

A FLINT call ignores signals and can take all the memory, so no algebra runs in the caller's
process. A task that is a generator reports ever better answers, and a limit costs only the next one.
"""

from __future__ import annotations

import contextlib
import ctypes
import gc
import inspect
import io
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, NamedTuple, TypeAlias

import psutil

from symstab import limits
from symstab.errors import LimitError, SymstabError

Task: TypeAlias = Callable[[], Any]
Progress: TypeAlias = Callable[[int, int], None]

DEFAULT_MEGABYTES = 2000
_POLL_SECONDS = 0.05
# The limit is on processor time, so that a busy machine gives the same answers. A worker that uses
# none for this long, or for its whole limit if that is longer, waits for something that will not come.
_STUCK_SECONDS = 60
_FORMULAS = {f"sympy.core.{name}" for name in ("add", "mul", "power", "relational")}
_STARTING = threading.RLock()
# Only Linux can tie a process to its parent, and a thread cannot act during a FLINT call. So elsewhere
# a guard runs this: its input ends when the parent does.
_GUARD = "import os, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), 9)"


@dataclass(frozen=True)
class Outcome:
    """What a task returned or last yielded, and `error` if it did not run to its end."""

    value: Any
    error: SymstabError | None
    seconds: float

    def result(self) -> Any:
        """Return the value of a task that ran to its end, or raise what stopped it."""
        if self.error:
            raise self.error
        return self.value


def run_all(
    tasks: Sequence[Task],
    *,
    seconds: float,
    megabytes: int = DEFAULT_MEGABYTES,
    jobs: int | None = None,
    progress: Progress | None = None,
    each: Callable[[int, Outcome], None] | None = None,
) -> list[Outcome]:
    """Run the tasks, each within the limits, on `jobs` cores (default: all).

    Tasks and their values must pickle. `progress` is called with the number done and the total,
    and `each` with a task's position and outcome as soon as it ends.
    """
    outcomes: dict[int, Outcome] = {}
    waiting = list(reversed(range(len(tasks))))
    workers: list[_Worker] = []
    try:
        while len(outcomes) < len(tasks):
            if error := limits.overrun():
                outcomes |= {index: Outcome(None, error, 0.0) for index in waiting}
                outcomes |= {worker.task: worker.poll(seconds) or worker.outcome(error) for worker in workers}
                break
            while waiting and len(workers) < (jobs or cores()):
                workers.append(_Worker(tasks, megabytes))
                workers[-1].assign(waiting.pop())
            wait([worker.pipe for worker in workers], _POLL_SECONDS)
            for worker in list(workers):
                if (outcome := worker.poll(seconds)) is not None:
                    outcomes[index := worker.task] = outcome
                    if worker.reusable and waiting:
                        worker.assign(waiting.pop())
                    else:
                        worker.stop()
                        workers.remove(worker)
                    if each:
                        each(index, outcome)
            if progress:
                progress(len(outcomes), len(tasks))
    finally:
        for worker in workers:
            worker.stop()
    return [outcomes[index] for index in range(len(tasks))]


def run_one(task: Task, *, seconds: float, megabytes: int = DEFAULT_MEGABYTES) -> Any:
    """Return one task's value, or raise LimitError or the SymstabError that it raised."""
    return run_all([task], seconds=seconds, megabytes=megabytes)[0].result()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _context() -> Any:
    method = multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]
    if method == "fork":
        return multiprocessing.get_context("fork")
    # Unlike `spawn`, loky does not run the caller's script again, so that needs no `__main__` guard.
    from loky.backend import get_context

    return get_context("loky")


@contextlib.contextmanager
def _fit_to_start() -> Iterator[None]:
    """Let this process start another, wherever it runs.

    A worker of a Pool, of joblib or of Dask is a daemon, which may have no children lest they be
    orphaned; ours end with their parent. And a user's signal.py must not hide the standard library's.
    """
    current, library = multiprocessing.current_process(), os.path.dirname(os.__file__)
    with _STARTING, contextlib.ExitStack() as undo:
        if current.daemon:
            current.daemon = False
            undo.callback(setattr, current, "daemon", True)
        if not os.environ.get("PYTHONSAFEPATH"):
            os.environ["PYTHONSAFEPATH"] = "1"
            undo.callback(os.environ.pop, "PYTHONSAFEPATH", None)
        sys.path.insert(0, library)
        undo.callback(sys.path.remove, library)
        yield


def _guard(worker: int) -> subprocess.Popen[bytes]:
    command, quiet = [sys.executable, "-I", "-S", "-c", _GUARD, str(worker)], subprocess.DEVNULL
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
    )


class _Times(NamedTuple):
    wall: float
    processor: float


def _processor_time(process: psutil.Process) -> float:
    return float(sum(process.cpu_times()[:2]))


class _Worker:
    def __init__(self, tasks: Sequence[Task], megabytes: int) -> None:
        with _fit_to_start():
            context = _context()
            self.pipe, far_end = context.Pipe()
            arguments = far_end, tasks, megabytes, os.getpid()
            self.process = context.Process(target=_serve, args=arguments, daemon=True)
            self.process.start()
            far_end.close()
            self.guard = None if sys.platform == "linux" else _guard(self.process.pid)
        self.meter = psutil.Process(self.process.pid)
        self.megabytes = megabytes
        self.reusable = True

    def assign(self, task: int) -> None:
        self.task = task
        self.value: bytes | None = None
        self.started: _Times | None = None
        self.active = _Times(0.0, 0.0)  # when it was last seen to have worked
        with contextlib.suppress(OSError):  # `poll` reports a worker that has died
            self.pipe.send(task)

    def poll(self, seconds: float) -> Outcome | None:
        try:
            while self.pipe.poll():
                kind, payload = self.pipe.recv()
                if kind == "started":
                    self.started = self.active = _Times(time.monotonic(), payload)
                elif kind == "value":
                    self.value = payload
                else:
                    return self.outcome(payload)
            if self.meter.memory_info().rss > self.megabytes * 2**20:
                return self._stopped(f"the memory limit of {self.megabytes} MB was reached")
            if self.started:
                return self._overdue(self.started, seconds)
        except (EOFError, OSError, psutil.Error):
            return self._stopped(f"the worker died, most likely at the memory limit of {self.megabytes} MB")
        return None

    def _overdue(self, started: _Times, seconds: float) -> Outcome | None:
        now = _Times(time.monotonic(), _processor_time(self.meter))
        if now.processor - started.processor > seconds:
            return self._stopped(limits.TimeLimit.of(seconds))
        if now.processor > self.active.processor:
            self.active = now
        elif now.wall - self.active.wall > max(seconds, _STUCK_SECONDS):
            return self._stopped("the worker was stuck")
        return None

    def _stopped(self, reason: str | LimitError) -> Outcome:
        self.reusable = False
        return self.outcome(LimitError(reason) if isinstance(reason, str) else reason)

    def outcome(self, error: SymstabError | None) -> Outcome:
        seconds = time.monotonic() - self.started.wall if self.started else 0.0
        return Outcome(self.value and pickle.loads(self.value), error, seconds)

    def stop(self) -> None:
        with contextlib.suppress(psutil.Error):
            self.meter.kill()
        if self.guard:  # while the worker's id cannot yet be another process's
            self.guard.kill()
            self.guard.communicate()
        self.process.join()
        self.pipe.close()


def _serve(pipe: Any, tasks: Sequence[Task], megabytes: int, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes Ctrl-C, and stops its workers
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)  # FLINT prints its last words to standard output, which may be a JSON document
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.freeze()  # to look through the parent's objects would copy their pages
    gc.set_threshold(*limits.GARBAGE_THRESHOLDS)
    sys.setrecursionlimit(20_000)
    sys.set_int_max_str_digits(0)
    if sys.platform == "linux":
        _confine(megabytes)
        _keep_freed_memory()
        if os.getppid() != parent:  # it ended before the tie was made
            return
    with contextlib.suppress(EOFError, OSError):
        while True:
            task = tasks[pipe.recv()]
            pipe.send(("started", time.process_time()))
            pipe.send(("done", _perform(task, pipe, megabytes)))


def _perform(task: Task, pipe: Any, megabytes: int) -> SymstabError | None:
    try:
        result = task()
        for value in result if inspect.isgenerator(result) else [result]:
            pipe.send(("value", _packed(value)))  # only the last is ever unpacked
    except SymstabError as error:
        return error
    except MemoryError:
        return LimitError(f"the memory limit of {megabytes} MB was reached")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return LimitError(
            f"symstab failed internally, which is a fault to report: {error!r} "
            f"in {os.path.basename(place.filename)}:{place.lineno}"
        )
    return None


class _Pickler(pickle.Pickler):
    """Sends a SymPy formula as it stands. SymPy itself would simplify each part of it anew."""

    def reducer_override(self, value: Any) -> Any:
        if type(value).__module__ in _FORMULAS and hasattr(value, "_mhash"):
            return _formula, (type(value), value.args)
        return NotImplemented


def _formula(kind: Any, args: tuple[Any, ...]) -> Any:
    from sympy import Basic

    formula = Basic.__new__(kind, *args)
    if not kind.is_Relational:
        formula.is_commutative = all(arg.is_commutative for arg in args)
    return formula


def _packed(value: object) -> bytes:
    stream = io.BytesIO()
    try:
        _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    except pickle.PicklingError:  # a class that a spec or its helper defines cannot be imported by name
        from loky.backend.reduction import dumps

        return bytes(dumps(value))
    return stream.getvalue()


def _confine(megabytes: int) -> None:
    """Die with the parent, and fail an allocation that is too sudden for the parent to see coming."""
    import resource

    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    cap = psutil.Process().memory_info().vms + (megabytes + 1000) * 2**20
    resource.setrlimit(resource.RLIMIT_AS, (cap if soft == resource.RLIM_INFINITY else min(cap, soft), hard))


def _keep_freed_memory() -> None:
    """glibc hands each large array back to the system, and to get it again costs more than to fill it."""
    trim_threshold, mmap_threshold = -1, -3
    if tune := getattr(ctypes.CDLL(None), "mallopt", None):
        tune(trim_threshold, 64 * 2**20)
        tune(mmap_threshold, 16 * 2**20)
