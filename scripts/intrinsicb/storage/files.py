"""Atomic writing of any file."""

import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from intrinsicb.errors import DatasetError

NEARLY_FULL = 1 << 20  # bytes


def _flush_to_disk(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """A scratch file that replaces `path` once it is whole and on the disk.

    It clears away those that killed runs left behind.
    """
    target = Path(path)
    scratch = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        for abandoned in target.parent.glob(f".{glob.escape(target.name)}.*.partial"):
            abandoned.unlink(missing_ok=True)
        yield scratch
        _flush_to_disk(scratch)  # or a power cut could leave the name without the content
        scratch.replace(target)
        with suppress(OSError):  # not every file system does it for folders
            _flush_to_disk(target.parent)
    except (OSError, RuntimeError) as error:  # netCDF reports a failed write as "HDF error", with no cause
        if not target.parent.is_dir():
            cause = "its folder does not exist"
        elif shutil.disk_usage(target.parent).free < NEARLY_FULL:
            cause = "the disk is full"
        else:
            cause = "the disk or a quota may be full, or the folder read-only"
        raise DatasetError(f"cannot write {target}: {cause} ({error}). Mend that and run again") from None
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
