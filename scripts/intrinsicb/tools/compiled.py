"""Compilation of kernels, with a cache that also works in a read-only install."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba

# No "nnan" or "ninf": a NaN must reach the check that reports it.
OPTIONS: dict[str, Any] = {"cache": True, "nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


@cache
def _last_resort() -> str:
    """A cache folder under the system's temporary one. Its files get executed, so it must be ours alone."""
    owner = os.getuid()
    folder = Path(tempfile.gettempdir()) / f"intrinsicb-{owner}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid == owner and not status.st_mode & 0o077:
        return str(folder)
    private = tempfile.mkdtemp(prefix="intrinsicb-")
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return private


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use. Numba caches beside the source, or else in the user's cache folder.

    A kernel calls only kernels of its own file, because numba dates a cache by that file alone.
    """
    try:
        return numba.njit(**OPTIONS)(function)
    except RuntimeError:  # neither place can be written
        numba.config.CACHE_DIR = _last_resort()  # type: ignore[attr-defined]
        return numba.njit(**OPTIONS)(function)
