"""The one place that turns a user's file into text."""

import codecs
import os
import re
from pathlib import Path

from intrinsicb.inputs.plain.messages import error

MAX_BYTES = 64 * 2**20
BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:  # mostly ASCII, with a zero beside each character
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1"  # keys and numbers are ASCII, so the code page matters only in comments
    return "utf-8"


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
    """The decoded contents of a file."""
    file = Path(path)
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        start = "" if file.is_absolute() else f" in {Path.cwd()}"
        raise error(str(file), f"no such file{start}; check the path") from None
    except (OSError, ValueError) as cause:
        reason = getattr(cause, "strerror", None) or cause
        raise error(str(file), f"cannot be read ({reason}); give the path of a readable text file") from None
    if len(data) > MAX_BYTES:
        raise error(str(file), f"is larger than {MAX_BYTES // 2**20} MB; check that it is the right file")
    return decode(data, str(file))
