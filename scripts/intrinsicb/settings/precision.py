"""The precision presets. docs/performance.md has their measured errors."""

from collections.abc import Mapping
from dataclasses import replace
from math import asinh
from typing import Any

from intrinsicb.settings.keys import SECTIONS, Numerics, Settings
from intrinsicb.settings.reionization import REIONIZATION_PRESETS, Reionization

# n_a and n_k are those for the paper's eta_fs and k_max; `with_range` scales them.
PRESETS: dict[str, dict[str, Any]] = {
    "fast": {"n_a": 72, "n_k": 34, "l_cut": 7, "triangle_boost": 0.8, "solver_boost": 0.5, "l_boost": 0.7},
    "default": {},
    "converged": {"n_l": 12, "eta_fs": 4000.0, "k_max": 0.5, "l_cut": 12, "n_a": 72},
}


def _nodes_needed(numerics: Numerics) -> tuple[float, float]:
    """The time and wave-number nodes for these ranges, relative to the paper's ranges and never below them.

    This is the length of each range in the measure of `grids`, for a typical cosmology.
    """

    def lengths(n: Numerics) -> tuple[float, float]:
        time = (asinh(n.eta_fs / 1150) + 0.07) * max(n.k_max, Numerics.k_max)
        return time, 20 * asinh(n.k_max / 0.14) + 1.5 * asinh(2 * n.k_max * n.eta_fs)

    (time, k), (paper_time, paper_k) = lengths(numerics), lengths(Numerics())
    return max(time / paper_time, 1.0), max(k / paper_k, 1.0)


def with_range(numerics: Numerics, eta_fs: float, k_max: float) -> Numerics:
    """The same sampling density over other ranges."""
    wider = replace(numerics, eta_fs=eta_fs, k_max=k_max)
    (time, k), (old_time, old_k) = _nodes_needed(wider), _nodes_needed(numerics)
    return replace(wider, n_a=3 * round(numerics.n_a * time / old_time / 3), n_k=round(numerics.n_k * k / old_k))


def resolve_numerics(precision: str, explicit: Mapping[str, Any]) -> Numerics:
    """The preset, with the keys that the user gave in place of its own."""
    chosen = Numerics(**{**PRESETS[precision], **explicit})
    at_paper_ranges = replace(Numerics(**PRESETS[precision]), eta_fs=Numerics.eta_fs, k_max=Numerics.k_max)
    return replace(with_range(at_paper_ranges, chosen.eta_fs, chosen.k_max), **explicit)


def with_preset(settings: Settings, precision: str, explicit: Mapping[str, Mapping[str, Any]]) -> Settings:
    """`settings` with the keys that the user gave, by section, and with the preset's values for the others."""
    sections = {name: SECTIONS[name](**given) for name, given in explicit.items()}
    sections["numerics"] = resolve_numerics(precision, explicit.get("numerics", {}))
    sections["reionization"] = Reionization(**{**REIONIZATION_PRESETS[precision], **explicit.get("reionization", {})})
    return replace(settings, **sections)
