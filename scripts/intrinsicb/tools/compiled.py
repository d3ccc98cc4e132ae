"""Compilation of kernels, with numba's cache in a folder that is named after the source."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba

from intrinsicb.tools.digests import PACKAGE, source_digest
from intrinsicb.tools.folders import is_writable, spare_cache_folder, user_cache_folder

# No "nnan" or "ninf": a NaN must reach the check that reports it.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


@cache
def _cache_folder(source: Path) -> Path:
    """Under NUMBA_CACHE_DIR, or else beside the source, or else in the user's cache folder, or else a temporary one."""
    name = f"numba-{source_digest(source)}"
    places = os.getenv("NUMBA_CACHE_DIR"), PACKAGE / "__pycache__", user_cache_folder() / "intrinsicb"
    folders = (Path(place, name) for place in places if place)
    return next(filter(is_writable, folders), None) or spare_cache_folder() / name


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use, and again when the source has changed.

    numba dates a kernel by its own file alone, and would keep constants and kernels from other files as they were.
    """
    is_tool = function.__module__.startswith("intrinsicb.tools.")  # these import nothing from the other folders
    config: Any = numba.config
    others, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder(PACKAGE / "tools" if is_tool else PACKAGE))
    try:
        return numba.njit(cache=True, **OPTIONS)(function)
    finally:
        config.CACHE_DIR = others
