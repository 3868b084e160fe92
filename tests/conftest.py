import math
import multiprocessing
import os
import time

import pytest

from symstab import workers
from symstab.cli import output


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SYMSTAB_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def same_output_however_long_it_takes(monkeypatch):
    monkeypatch.setattr(output, "_SILENT_SECONDS", math.inf)


@pytest.fixture
def run_out_of_time(tmp_path_factory, monkeypatch):
    """A worker that calls this meets its time limit, however long that is and however fast the machine."""
    if multiprocessing.get_all_start_methods()[0] != "fork":
        pytest.skip("a spawned worker has no patch")
    folder, measured = tmp_path_factory.mktemp("late"), workers._processor_time

    def processor_time(process):
        return math.inf if (folder / str(process.pid)).exists() else measured(process)

    def wait_to_be_stopped():
        (folder / str(os.getpid())).touch()
        time.sleep(3600)

    monkeypatch.setattr(workers, "_processor_time", processor_time)
    return wait_to_be_stopped
