"""A job's side of the warm process. It imports next to nothing, since every job pays for that."""

import os
import pickle
import runpy
import socket
import sys
from pathlib import Path
from typing import Any

ADDRESS = "INTRINSICB_WARM_SOCKET"  # the environment variable that tells jobs of the warm process


def script_of(job: Any) -> Path:
    return Path(__file__).parents[2] / f"{job.params.script}.py"


def run_here(job: Any) -> int:
    """Run a job's script in this process, and return its exit status."""
    try:
        runpy.run_path(str(script_of(job)), {"snakemake": job}, "__main__")
    except SystemExit as stop:
        return int(bool(stop.code))
    return 0


def hand_over(job: Any) -> int | None:
    """The exit status of the job in the warm process, or None if that has not taken it."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
            connection.sendall(pickle.dumps((job, dict(os.environ), Path.cwd())))
            if not connection.recv(1):
                return None
        except (KeyError, OSError):
            return None
        if status := connection.recv(1):
            return status[0]
    print(f"\nERROR in {job.rule}: the job crashed or was killed, as when memory runs out\n", file=sys.stderr)
    return 1
