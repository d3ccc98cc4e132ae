"""The section `reionization`: its keys, its presets and what its datasets are made from."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Reionization:
    """The B mode of reionization."""


REIONIZATION_PRESETS: dict[str, dict[str, Any]] = {"fast": {}, "default": {}, "converged": {}}
REIONIZATION_MADE_FROM: dict[str, tuple[str, ...]] = {}
