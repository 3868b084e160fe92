import contextlib
import os
import signal
import subprocess
import sys
import time
from functools import partial
from itertools import count
from types import SimpleNamespace

import psutil
import pytest
import sympy

from symstab import LimitError, SpecError, workers
from symstab.workers import run_all, run_one

AMPLE = 600  # seconds, for a limit that only a fault can reach


def spin():
    yield "so far"
    while True:
        pass


def hoard():
    blocks = []
    while True:
        blocks.append(bytearray(b"x" * 2**24))


def refuse():
    raise SpecError("bad input")


def test_the_time_limit_costs_one_task_and_keeps_its_best_answer():
    slow, fine = run_all([spin, partial(pow, 2, 5)], seconds=1, jobs=1)
    assert (slow.value, "time limit" in str(slow.error)) == ("so far", True)
    assert (fine.value, fine.error) == (32, None)


def test_the_memory_limit_or_a_death_costs_one_task():
    greedy, dead, fine = run_all(
        [hoard, partial(os._exit, 1), partial(pow, 2, 5)],
        seconds=AMPLE,
        megabytes=psutil.Process().memory_info().rss // 2**20 + 150,
        jobs=1,
    )
    assert "memory limit" in str(greedy.error)
    assert "died" in str(dead.error)
    assert (fine.value, fine.error) == (32, None)


def test_time_without_a_processor_does_not_count(monkeypatch):
    """By this clock a worker gets a millisecond of processor time in each hour."""
    hours, used = count(0, 3600), count(1, 0.001)
    monkeypatch.setattr(workers, "time", SimpleNamespace(monotonic=lambda: next(hours), process_time=float))
    monkeypatch.setattr(workers, "_processor_time", lambda _: next(used))
    assert run_one(partial(time.sleep, 0.3), seconds=AMPLE) is None


def test_a_worker_that_waits_for_ever_is_stopped(monkeypatch):
    hours = count(0, 3600)
    monkeypatch.setattr(workers, "time", SimpleNamespace(monotonic=lambda: next(hours), process_time=float))
    with pytest.raises(LimitError, match="stuck"):
        run_one(partial(time.sleep, 3600), seconds=AMPLE)


def test_an_error_reaches_the_caller_without_a_traceback():
    with pytest.raises(SpecError, match="bad input"):
        run_one(refuse, seconds=AMPLE)
    with pytest.raises(LimitError, match=r"failed internally.*ZeroDivisionError"):
        run_one(partial(divmod, 1, 0), seconds=AMPLE)


SCRIPT = """
import multiprocessing, symstab
multiprocessing.set_start_method({method!r}, force=True)
print("once")
model = symstab.Model("logistic", {{"N": "r*N*(1 - N/K)"}})
E = model.equilibrium("E", "N")
print(*(v.verdict for v in symstab.check([symstab.Claim("a", E.stable), symstab.Claim("b", E["N"] > 1)])))
print(len(symstab.derive(model).equilibria))
"""


@pytest.mark.slow
@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_needs_no_main_guard(tmp_path, method):
    (tmp_path / "script.py").write_text(SCRIPT.format(method=method))
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("once\nproved refuted\n2\n", "")


ENDLESS = """
import multiprocessing, os
from symstab.checking import checker
from symstab.cli import main

def findings(claim):
    os.write(2, b"at work\\n")
    while True:
        pass

multiprocessing.set_start_method("fork")
checker.findings = findings
main(["check", "sir", "--jobs", "2", "--timeout", "3600", "--no-cache", "--json"])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C is sent to a process group")
def test_ctrl_c_leaves_no_process_behind():
    command = [sys.executable, "-c", ENDLESS]
    restore = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=restore
    ) as job:
        started = [job.stderr.readline(), job.stderr.readline()]
        children = psutil.Process(job.pid).children(recursive=True)
        os.killpg(job.pid, signal.SIGINT)
        assert (job.stderr.read(), job.wait()) == ("Interrupted.\n", 130)
    assert started == ["at work\n"] * 2 and len(children) >= 2
    assert not psutil.wait_procs(children, timeout=AMPLE)[1]


def script_output(folder, text, name="script.py"):
    (folder / name).write_text(text)
    result = subprocess.run([sys.executable, name], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


SCREEN = """
import symstab

def screen(rate):
    return symstab.derive(symstab.Model("one", {{"N": rate}}), jobs=1)

if __name__ == "__main__":
    rates = ["a - b*N"]
    {run}
    print(found[0].to_json()["equilibria"][0]["coordinates"]["N"])
"""
POOLS = {
    "multiprocessing": "import multiprocessing; found = multiprocessing.Pool(1).map(screen, rates)",
    "joblib": "from joblib import Parallel, delayed; found = Parallel(2)(map(delayed(screen), rates))",
    "distributed": """from distributed import Client
    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
        found = client.gather(client.map(screen, rates))""",
}


@pytest.mark.parametrize(
    "library",
    ["multiprocessing", *(pytest.param(name, marks=pytest.mark.slow) for name in ("distributed", "joblib"))],
)
def test_derive_runs_in_the_workers_of_another_library(tmp_path, library):
    pytest.importorskip(library)
    assert script_output(tmp_path, SCREEN.format(run=POOLS[library])) == "a/b\n"


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_module_in_the_working_folder_hides_none_from_a_worker(tmp_path, method):
    (tmp_path / "scripts").mkdir()
    for name in ("signal.py", "queue.py", "scripts/queue.py"):
        (tmp_path / name).write_text("raise SystemExit('a module of the user was imported')")
    script = f"""import multiprocessing, symstab.workers
multiprocessing.set_start_method({method!r})
print(symstab.workers.run_one(dict, seconds=600))"""
    assert script_output(tmp_path, script, "scripts/run.py") == "{}\n"


def test_a_module_in_the_working_folder_hides_none_from_the_command(tmp_path):
    (tmp_path / "signal.py").write_text("raise SystemExit('a module of the user was imported')")
    (tmp_path / "m.ode").write_text("x'=1-x")
    done = subprocess.run(
        [sys.executable, "-m", "symstab", "import", "m.ode"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stderr


ORPHAN = """
import os, sys, symstab.workers
if sys.platform == "linux":
    sys.platform = {platform!r}

def stuck():
    print(os.getpid(), file=sys.stderr, flush=True)
    sum(range(10**12))  # like a FLINT call, this lets no other thread run

symstab.workers.run_one(stuck, seconds=3600)
"""


@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_a_worker_ends_when_its_parent_is_killed(platform):
    with subprocess.Popen(
        [sys.executable, "-c", ORPHAN.format(platform=platform)], stderr=subprocess.PIPE
    ) as job:
        worker = psutil.Process(int(job.stderr.readline()))
        job.kill()
    deadline = time.monotonic() + AMPLE
    try:
        with contextlib.suppress(psutil.NoSuchProcess):
            while worker.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.05)
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            worker.kill()


def formulas():
    x, y = sympy.symbols("x y")
    return [sympy.Mul(2, x + y, evaluate=False), sympy.Lt(x, x, evaluate=False), sympy.sqrt(x / y + 1) - x**3]


def test_a_formula_arrives_as_it_was_sent():
    arrived = run_one(formulas, seconds=AMPLE)
    assert list(map(sympy.srepr, arrived)) == list(map(sympy.srepr, formulas()))
    assert sympy.simplify(arrived[2] * arrived[0] - formulas()[2] * formulas()[0]) == 0
