"""The one place that turns a user's file into text."""

import codecs
import os
import re
from pathlib import Path

from intrinsicb.inputs.plain.messages import error

MAX_BYTES = 64 * 2**20


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # first: one begins with the mark of UTF-16
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:  # mostly ASCII, with a zero beside each character
        return "utf-16-be" if even > odd else "utf-16-le"
    # Keys and numbers are ASCII, so which code page it is matters only in comments.
    return "utf-8" if data.decode("utf-8", "ignore").encode() == data else "latin-1"


def decode(data: bytes, place: str) -> str:
    """Text with plain line ends and spaces, and without byte-order marks or other invisible characters."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        raise error(place, "is cut short or is not text; save it again as UTF-8") from None
    text = text.rstrip("\0\x1a")
    if re.search(r"[\x00-\x08]", text):
        raise error(place, "is not plain text (a compressed or binary file?); save it as UTF-8 text")
    text = re.sub(r"\r+\n|\r", "\n", text)
    text = re.sub(r"[\xa0\u2007\u2009\u202f\x0b\x0c]", " ", text)
    text = re.sub(r"[\x7f-\x9f]", "?", text)
    return re.sub(r"[\ufeff\u200b]", "", text)


def read_text(path: str | os.PathLike[str]) -> str:
    file = Path(path)
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise error(str(file.absolute()), "no such file; check the path") from None
    except (OSError, ValueError) as cause:
        raise error(str(file), f"cannot be read ({getattr(cause, 'strerror', cause)}); give a text file") from None
    if len(data) > MAX_BYTES:
        raise error(str(file), f"is larger than {MAX_BYTES // 2**20} MB; check that it is the right file")
    return decode(data, str(file))
