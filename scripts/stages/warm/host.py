"""Snakemake's side of the warm process."""

import atexit
import hashlib
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from stages.warm.client import ADDRESS

# Only a process without threads can be forked safely. The stages start their own threads, and keep BLAS on one.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMEXPR_NUM_THREADS"), "1")


def usage_file(folder: Path, rule: str, wildcards: Any) -> Path:
    """Where a worker leaves the time and memory that it used."""
    return folder / hashlib.sha256(repr((rule, sorted(wildcards.items()))).encode()).hexdigest()


def _benchmark_the_workers(folder: Path) -> None:
    """Snakemake measures the process that it started, which only waits. Its benchmarks get the worker's figures."""
    from snakemake import benchmark

    write = benchmark.write_benchmark_records

    def write_with_usage(records: list[Any], *arguments: Any) -> None:
        for record in records:
            with suppress(FileNotFoundError):  # the job has run by itself
                usage = json.loads(usage_file(folder, record.rule_name, record.wildcards).read_text())
                vars(record).update(usage, max_vms=None, max_uss=None, max_pss=None, data_collected=True)
        write(records, *arguments)

    benchmark.write_benchmark_records = write_with_usage


def start_warm_process() -> None:
    """For the jobs that this process starts from now on. If it cannot be done, they just start slowly."""
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = Path(tempfile.mkdtemp(prefix="intrinsicb-"))  # for this user alone
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        listener.bind(address := str(folder / "socket"))
        listener.listen(socket.SOMAXCONN)
        command = [sys.executable, "-P", "-m", "stages.warm.server", str(listener.fileno()), str(folder)]
        server = subprocess.Popen(
            command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=os.environ | ONE_THREAD
        )
        atexit.register(server.kill)
        os.environ[ADDRESS] = address
        _benchmark_the_workers(folder)
