"""One checksum over every byte of a netCDF file.

It is checked before the netCDF library sees the file, since some damage makes that hang. It is kept in a group of its
own, which xarray neither shows nor copies: a dataset that a user changes and saves again has none, not a wrong one.
"""

import hashlib
from pathlib import Path

import netCDF4
import numpy as np

# The record is the mark, its own position in the file, and the digest of all other bytes.
MARK = b"intrinsicb sha256\0"
POSITION_BYTES = 8
DIGEST_BYTES = hashlib.sha256().digest_size
RECORD_BYTES = len(MARK) + POSITION_BYTES + DIGEST_BYTES


def _heading(position: int) -> bytes:
    return MARK + position.to_bytes(POSITION_BYTES, "little")


def _record(content: bytes, position: int) -> bytes:
    digest = hashlib.sha256(memoryview(content)[:position])
    digest.update(memoryview(content)[position + RECORD_BYTES :])
    return _heading(position) + digest.digest()


def add_checksum(path: Path) -> None:
    with netCDF4.Dataset(path, "a") as dataset:
        group = dataset.createGroup("checksum")
        group.createDimension("byte", RECORD_BYTES)
        room = np.frombuffer(MARK.ljust(RECORD_BYTES, b"\0"), np.uint8)
        group.createVariable("sha256", "u1", "byte", contiguous=True, fill_value=False)[:] = room
    with path.open("r+b") as file:
        content = file.read()
        file.seek(position := content.rindex(MARK))
        file.write(_record(content, position))


def checksum_matches(path: Path) -> bool | None:
    """None if the file has no checksum, or one that a program like nccopy has moved over from another file."""
    content = path.read_bytes()
    position = content.rfind(MARK)
    if position < 0 or not content.startswith(_heading(position), position):
        return None
    return content.startswith(_record(content, position), position)
