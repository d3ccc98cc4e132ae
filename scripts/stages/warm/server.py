"""The warm process. It imports each library once, and forks a worker for each job that it is handed.

A job would otherwise spend longer on its imports than on its work. Nothing outlives what it serves: the server ends
with Snakemake, and a worker with the process that Snakemake started for its job.
"""

import ast
import gc
import io
import json
import os
import pickle
import resource
import select
import shutil
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from stages.warm.client import run_here, script_of
from stages.warm.host import usage_file


def _rehearse_xarray() -> None:
    import_module("netCDF4")
    import_module("xarray").backends.list_engines()


def _rehearse_numba() -> None:
    import_module("numba.core.registry").cpu_target.target_context.refresh()


def _rehearse_matplotlib() -> None:
    figure = import_module("matplotlib.figure").Figure()
    figure.text(0, 0, "$x$")
    figure.savefig(io.BytesIO(), format="pdf")


# These libraries leave a good part of their start to their first use.
REHEARSALS = {"xarray": _rehearse_xarray, "numba": _rehearse_numba, "matplotlib.figure": _rehearse_matplotlib}


@cache
def import_ahead(script: Path) -> None:
    """Run the imports of a script. If one fails, it fails again in the job, which reports it."""
    with suppress(Exception):
        imports = [
            node for node in ast.parse(script.read_bytes()).body if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        exec(compile(ast.Module(list(imports), []), script, "exec"), {})
        for library in REHEARSALS.keys() & sys.modules.keys():
            REHEARSALS.pop(library)()


def _end_with(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.recv(1)
    os.kill(os.getpid(), signal.SIGKILL)


def _usage() -> dict[str, float]:
    """Of this process and its children, under the names and in the units of Snakemake's benchmarks."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    seconds = sum(usage.ru_utime + usage.ru_stime for usage in both)
    return {
        "max_rss": max(usage.ru_maxrss for usage in both) / 1024,
        "io_in": sum(usage.ru_inblock for usage in both) / 2048,
        "io_out": sum(usage.ru_oublock for usage in both) / 2048,
        "cpu_time": seconds,
        "cpu_usage": 100 * seconds,
    }


def work(connection: socket.socket, folder: Path, job: Any, environment: dict[str, str], directory: Path) -> NoReturn:
    """Be the job: answer with one byte on taking it, and with its exit status at the end."""
    status = 1
    try:
        gc.enable()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.environ.update(environment)
        os.chdir(directory)
        connection.sendall(b"\0")
        threading.Thread(target=_end_with, args=(connection,), daemon=True).start()
        status = run_here(job)
        with suppress(OSError):
            usage_file(folder, job.rule, job.wildcards).write_text(json.dumps(_usage()))
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        with suppress(OSError):
            connection.sendall(bytes([status]))
        os._exit(status)


def serve(listener: socket.socket, folder: Path) -> None:
    """Until the standard input closes, as it does however Snakemake ends."""
    gc.disable()  # imports make little garbage, and the collector would go through them many times
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # workers report to their jobs, and nobody waits for them here
    import_ahead(Path(__file__).parents[1] / "job.py")
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection, suppress(OSError, EOFError, pickle.UnpicklingError):
            with connection.makefile("rb") as request:
                job, environment, directory = pickle.load(request)
            import_ahead(script_of(job))
            gc.freeze()
            if os.fork() == 0:
                listener.close()
                work(connection, folder, job, environment, directory)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])), Path(sys.argv[2]))
