"""Model names, which become folders under results/."""

import re
from collections.abc import Iterable

from intrinsicb.inputs.plain.messages import error

NAME_PATTERN, MAX_LENGTH = r"[A-Za-z0-9][A-Za-z0-9_.+-]*", 64
RESERVED_NAMES = "fiducial figures scans sweep published logs benchmarks paper budget beyond".split()  # noqa: SIM905
RESERVED_ENDINGS = (".nc", ".md", ".txt")


def check_names(names: Iterable[object]) -> None:
    """Raise a ConfigError unless each name can be a folder of its own on any file system."""
    seen: dict[str, str] = {}
    for name in names:
        if not isinstance(name, str):
            problem = "was not read as text (YAML takes 1.10 for a number and `no` for false); put it in quotes"
        elif not re.fullmatch(NAME_PATTERN, name) or len(name) > MAX_LENGTH:
            problem = f"is no safe folder name; use up to {MAX_LENGTH} letters, digits and, after the first, _ . + -"
        elif name.lower() in RESERVED_NAMES or name.lower().endswith(RESERVED_ENDINGS):
            problem = "is taken under results/ (fiducial is the top level itself); choose another"
        elif (other := seen.setdefault(name.lower(), name)) != name:
            problem = f"differs from {other} only by case, and may share its folder; rename one"
        else:
            continue
        raise error("models", f"the name {name!r} {problem}")
