"""Model names, which become folders under results/."""

import re
from collections.abc import Iterable

from intrinsicb.inputs.plain.messages import error

NAME_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_.+-]*"
MAX_LENGTH = 64
RESERVED_NAMES = (
    "fiducial",
    "figures",
    "scans",
    "sweep",
    "published",
    "logs",
    "benchmarks",
    "paper",
    "budget",
    "beyond",
)
RESERVED_ENDINGS = (".nc", ".md", ".txt")


def _problem(name: object) -> str | None:
    if not isinstance(name, str):
        return "was not read as text (YAML takes 1.10 for a number and `no` for false); put it in quotes"
    if not re.fullmatch(NAME_PATTERN, name):
        return "is no safe folder name; use letters, digits and _ . + -, starting with a letter or digit"
    if len(name) > MAX_LENGTH:
        return f"is too long; use at most {MAX_LENGTH} characters"
    if name.lower() == "fiducial":
        return "is that of the top level; put its keys there, or choose another name"
    if name.lower() in RESERVED_NAMES or name.lower().endswith(RESERVED_ENDINGS):
        return "would clash with other files under results/; choose another"
    return None


def check_names(names: Iterable[object]) -> None:
    """Raise a ConfigError unless each name can be a folder of its own on any file system."""
    seen: dict[str, object] = {}
    for name in names:
        if problem := _problem(name):
            raise error("models", f"the name {name!r} {problem}")
        if (other := seen.setdefault(str(name).lower(), name)) != name:
            raise error("models", f"{other} and {name} differ only by case, and may share a folder; rename one")
