"""The warm process, with made-up jobs that misbehave."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from support.running import ROOT

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
HOST = """
import os, sys
from stages.warm.host import ADDRESS, start_warm_process
start_warm_process()
print(os.environ[ADDRESS], flush=True)
sys.stdin.read()
"""
JOB = """
import pathlib, sys, types
snakemake = types.SimpleNamespace(rule="made_up", wildcards={}, params=types.SimpleNamespace(script=sys.argv[1]))
__file__ = sys.argv[2]
exec(pathlib.Path(__file__).read_text())
"""
SPAWNING = """
import concurrent.futures, multiprocessing
if __name__ == "__main__":
    who = pathlib.Path("who").read_text()
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(os.getppid).result() == os.getpid()
    pathlib.Path("who").write_text(who)
"""


def started_host():
    host = subprocess.Popen(
        [sys.executable, "-c", HOST], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=ENVIRONMENT
    )
    host.address = host.stdout.readline().decode().strip()
    (host.server,) = psutil.Process(host.pid).children()
    return host


@pytest.fixture(scope="module")
def host():
    with started_host() as host:
        yield host


def start_job(folder, address, script):
    """As Snakemake does. The script first writes who runs it."""
    tell = "import os, pathlib; pathlib.Path('who').write_text(f'{os.getppid()} {os.getpid()} {os.getenv(\"MARK\")}')\n"
    (folder / "script.py").write_text(tell + script)
    command = [sys.executable, "-c", JOB, folder / "script", ROOT / "scripts/stages/start.py"]
    environment = ENVIRONMENT | {"INTRINSICB_WARM_SOCKET": address, "MARK": "own"}
    return subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True)


def eventually(condition):
    for _ in range(6000):
        if condition():
            return True
        time.sleep(0.01)
    return False


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("", 0, ""),
        (SPAWNING, 0, ""),  # as the benchmark does
        ("raise SystemExit(1)", 1, ""),
        ("import no_such_module", 1, ""),
        ("os._exit(0)", 1, "crashed or was killed"),  # as Fortran's STOP does
        ("os.kill(os.getpid(), 9)", 1, "crashed or was killed"),
        ("", 0, ""),  # none of that has hurt the server
    ],
)
def test_a_job_runs_in_a_worker_and_ends_as_that_does(host, tmp_path, script, status, message):
    job = start_job(tmp_path, host.address, script)
    assert message in job.communicate(timeout=60)[1] and job.returncode == status
    parent, _, mark = (tmp_path / "who").read_text().split()
    assert (int(parent), mark) == (host.server.pid, "own")


def test_a_worker_ends_with_its_job(host, tmp_path):
    with start_job(tmp_path, host.address, "import time; time.sleep(600)") as job:
        assert eventually(lambda: (tmp_path / "who").exists() and (tmp_path / "who").read_text())
        job.kill()
    assert eventually(lambda: has_ended(int((tmp_path / "who").read_text().split()[1])))


@pytest.mark.parametrize("victim", ["snakemake", "server"])
def test_after_a_kill_nothing_is_left_and_jobs_run_by_themselves(tmp_path, victim):
    with started_host() as host:
        os.kill(host.pid if victim == "snakemake" else host.server.pid, signal.SIGKILL)
        assert eventually(lambda: has_ended(host.server.pid))
        with start_job(tmp_path, host.address, "") as job:
            assert job.wait(60) == 0
    assert int((tmp_path / "who").read_text().split()[1]) == job.pid
    assert not Path(host.address).parent.exists()
