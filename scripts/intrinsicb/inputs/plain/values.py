"""Typed values from whatever YAML, the command line or Python hands over."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.plain.messages import closest, error, join
from intrinsicb.inputs.plain.yaml_file import parse_yaml

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
QUOTES = "\"'\u2018\u2019\u201c\u201d"
TRUE = ("true", "t", "yes", "y", "on", "1", ".true.")
FALSE = ("false", "f", "no", "n", "off", "0", ".false.")


def unquote(text: str) -> str:
    """The text without the spaces and quotes around it."""
    return text.strip().strip(QUOTES).strip()


def parse_number(text: str) -> float | None:
    """The finite number that the text spells, Fortran's 2.1d-9 included; None if there is none."""
    spelled = unquote(text).lower().replace("d", "e").replace("\u2212", "-")
    if not NUMBER.fullmatch(spelled):
        return None
    number = float(spelled)
    return number + 0.0 if math.isfinite(number) else None  # the sum turns -0.0 into 0.0


def _plain(value: Any) -> Any:
    """NumPy's scalars and arrays as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def _wrong(place: str, value: Any, expected: str) -> ConfigError:
    if value is None:
        return error(place, f"has no value; give {expected}, or remove the key")
    return error(place, f"expected {expected}, not {value!r:.80}")


def is_null(value: Any) -> bool:
    """Whether this is YAML's null, which arrives as text from a nested --config."""
    return value is None or (isinstance(value, str) and value.strip().lower() in ("", "~", "null", "none"))


def to_float(value: Any, place: str) -> float:
    """A finite number."""
    value = _plain(value)
    number = None
    if isinstance(value, str):
        number = parse_number(value)
        if number is None and re.search(r"\d,\d", value):
            raise error(place, f"the comma in {value!r} is ambiguous; give one number, with a decimal point")
    elif isinstance(value, Real) and not isinstance(value, bool):
        number = parse_number(str(value) if isinstance(value, int) else repr(float(value)))
    if number is None:
        raise _wrong(place, value, "a finite number")
    return number


def to_int(value: Any, place: str) -> int:
    """A whole number, which may be spelled 4.0 or 1e5."""
    number = to_float(value, place)
    if not number.is_integer():
        raise _wrong(place, number, "a whole number")
    return int(number)


def to_bool(value: Any, place: str) -> bool:
    """A switch."""
    word = unquote(str(_plain(value))).lower()
    if word not in TRUE + FALSE:
        raise _wrong(place, value, "true or false")
    return word in TRUE


def to_choice(value: Any, choices: Sequence[str], place: str) -> str:
    """One of the choices, in any case; YAML hands over a version such as 1.4 as a number."""
    word = unquote(str(_plain(value)))
    for choice in choices:
        if word.lower() == choice.lower():
            return choice
    problem = _wrong(place, _plain(value), f"one of {', '.join(choices)}")
    match = closest(word, choices) if isinstance(value, str) else None
    raise ConfigError(f"{problem}; did you mean {match}?") if match else problem


def to_path(value: Any, place: str) -> Path:
    """An absolute path. Only a leading ~ is expanded."""
    if not isinstance(value, str | os.PathLike):
        raise _wrong(place, value, "the path of a file")
    try:
        return Path(value).expanduser().resolve()
    except (OSError, RuntimeError, ValueError):
        raise _wrong(place, value, "the path of a file") from None


def to_list(value: Any, place: str) -> list[Any]:
    """The items of a list, which may be written as text; a single value is a list of one."""
    value = _plain(value)
    if isinstance(value, str):
        text = value.strip()
        if text[:1] + text[-1:] in ("[]", "()"):
            text = text[1:-1]
        elif re.search(r"\d,\d", text):
            raise error(place, f"the comma in {value!r} is ambiguous; write decimals as 1.5, lists as [1, 5]")
        return [item for item in re.split(r"[,;\s]+", text) if item]
    if isinstance(value, Mapping | bytes) or value is None:
        raise _wrong(place, value, "a list")
    return list(value) if isinstance(value, Iterable) else [value]


def to_mapping(value: Any, place: str) -> dict[Any, Any]:
    """The keys of a section, which may be written as text; null is an empty section."""
    if is_null(value):
        return {}
    if isinstance(value, str) and value.lstrip().startswith("{"):
        value = parse_yaml(value, place)
    if not isinstance(value, Mapping):
        raise _wrong(place, value, "a section of the form {key: value}")
    section = {}
    for key, item in value.items():
        name = key.strip() if isinstance(key, str) else key
        if name in section:
            raise error(join(place, name), "is given twice; keep one")
        section[name] = item
    return section
