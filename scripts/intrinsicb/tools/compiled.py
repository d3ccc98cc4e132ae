"""Compilation of kernels, with a cache that is never stale and that also works in a read-only install."""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from intrinsicb.tools.folders import spare_cache_folder

# No "nnan" or "ninf": a NaN must reach the check that reports it.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
DIGEST_BYTES = hashlib.sha256().digest_size


def _names(code: CodeType) -> list[str]:
    inner = (name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant))
    return [*code.co_names, *inner]


def _ingredients(thing: Any, names: list[str], seen: set[Any]) -> Iterator[Any]:
    """All that numba freezes into the code that uses `thing`. Of a module, that is the attributes among `names`."""
    thing = getattr(thing, "py_func", thing)
    if isinstance(thing, FunctionType):
        if thing in seen:
            return
        seen.add(thing)
        names = _names(thing.__code__)
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        parts = [thing.__code__, thing.__defaults__, *cells, *map(thing.__globals__.get, names)]
    elif isinstance(thing, CodeType):
        parts = [thing.co_code, thing.co_names, thing.co_varnames, thing.co_consts]
    elif isinstance(thing, ModuleType):
        attributes = [vars(thing).get(name) for name in names]
        ours = thing.__name__.startswith("intrinsicb")
        parts = [thing.__name__, *(a for a in attributes if ours or not (callable(a) or isinstance(a, ModuleType)))]
    elif isinstance(thing, tuple | frozenset):
        yield getattr(thing, "_fields", len(thing))
        parts = list(thing) if isinstance(thing, tuple) else sorted(thing, key=repr)
    elif isinstance(thing, np.ndarray):
        parts = [str(thing.dtype), thing.shape, thing.tobytes()]
    else:
        parts = []
        yield getattr(thing, "_fields", None), getattr(thing, "__qualname__", thing)
    for part in parts:
        yield from _ingredients(part, names, seen)


def _digest(*things: Any) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:24]


class _Files:
    """In place of numba's index, which dates a kernel by its own source file alone.

    Each compilation is one file with a checksum, named after everything that went into it.
    """

    def __init__(self, function: Callable[..., Any], folder: str) -> None:
        self.function, self.folder = function, Path(folder)
        self.stem = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    def _path(self, key: Any) -> Path:
        fields = [getattr(argument, "fields", None) for argument in key[0]]  # of named tuples
        code = _digest(OPTIONS, *_ingredients(self.function, [], set()))
        return self.folder / f"{self.stem}.{code}.{_digest(numba.__version__, np.__version__, key, fields)}.nbc"

    def load(self, key: Any) -> Any:
        with suppress(OSError):
            content = self._path(key).read_bytes()
            if hashlib.sha256(content[DIGEST_BYTES:]).digest() == content[:DIGEST_BYTES]:
                return pickle.loads(content[DIGEST_BYTES:])
        return None

    def save(self, key: Any, compiled: Any) -> None:
        path, content = self._path(key), dumps(compiled)
        with suppress(OSError):  # a full disk only costs the next process a compilation
            scratch = path.with_suffix(f".{os.getpid()}")
            scratch.write_bytes(hashlib.sha256(content).digest() + content)
            scratch.replace(path)

    def flush(self) -> None:
        for path in self.folder.glob(f"{self.stem}.*.nbc"):
            path.unlink(missing_ok=True)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use, and again when the kernel, or a constant or kernel that it uses, has changed.

    The cache is beside the source, or else in the user's cache folder, or else in a temporary one.
    """
    try:
        cache = FunctionCache(function)
    except RuntimeError:  # neither of the first two can be written
        numba.config.CACHE_DIR = str(spare_cache_folder())  # type: ignore[attr-defined]
        cache = FunctionCache(function)
    cache._cache_file = _Files(function, cache.cache_path)
    compiled = numba.njit(**OPTIONS)(function)
    compiled._cache = cache
    return compiled
