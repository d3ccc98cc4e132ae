"""The precision presets. docs/performance.md has their measured errors."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from intrinsicb.settings.keys import SECTIONS, Numerics, Settings
from intrinsicb.settings.reionization import REIONIZATION_PRESETS, Reionization
from intrinsicb.settings.sampling import time_length, wave_number_measure
from intrinsicb.settings.scales import conformal_time, estimated_scales, surely_past

PAPER = Settings()

# n_a and n_k are those for the paper's model; they grow with the ranges that they have to cover.
PRESETS: dict[str, dict[str, Any]] = {
    "fast":      {"n_a": 72, "n_k": 34, "triangle_boost": 0.8, "solver_boost": 0.5, "l_cut": 7, "l_boost": 0.7},
    "default":   {},
    "converged": {"n_a": 72, "n_k": 48, "triangle_boost": 0.8, "solver_boost": 0.5,
                  "n_l": 12, "eta_fs": 4000.0, "k_max": 0.5},
}  # fmt: skip
# The paper's truncations do not suit `sources: intrinsic`. Here k_max is that for the paper's cosmology.
INTRINSIC_PRESETS: dict[str, dict[str, Any]] = {
    "fast":      {"n_a": 48, "n_k": 30, "triangle_boost": 0.6, "solver_boost": 0.5, "l_cut": 7, "l_boost": 0.7,
                  "n_l": 10, "k_max": 0.3},
    "default":   {"n_a": 63, "n_k": 38, "triangle_boost": 0.8, "solver_boost": 0.5, "l_cut": 8,
                  "n_l": 16, "k_max": 0.36},
    "converged": {"n_a": 66, "n_k": 48, "triangle_boost": 0.9, "l_cut": 12,
                  "n_l": 24, "k_max": 0.5},
}  # fmt: skip
INTRINSIC_UNTIL_Z = 20.0  # where reionization takes over


def _stretched(k_max: float, model: Settings) -> float:
    """What reaches as far in this cosmology as k_max in the paper's: to l = 2000, and into the damping tail."""
    ours, papers = (estimated_scales(s.cosmology) for s in (model, PAPER))
    return float(f"{k_max * max(papers.eta_0 / ours.eta_0, papers.eta_rec / ours.eta_rec):.2g}")


def _preset(precision: str, model: Settings) -> dict[str, Any]:
    preset = (INTRINSIC_PRESETS if model.is_intrinsic else PRESETS)[precision]
    if model.is_intrinsic:
        eta_fs = conformal_time(model.cosmology, INTRINSIC_UNTIL_Z)
        return preset | {"k_max": _stretched(preset["k_max"], model), "eta_fs": float(f"{eta_fs:.3g}")}
    if precision == "converged":  # the others keep the paper's ranges
        k_max = max(preset["k_max"], _stretched(preset["k_max"], model))
        return preset | {"k_max": k_max, "eta_fs": min(preset["eta_fs"], surely_past(model.cosmology) // 1)}
    return preset


def _lengths(model: Settings, eta_fs: float, k_max: float) -> tuple[float, float]:
    """The ranges of time and k in the measures of their grids. Shorter waves need shorter steps in time."""
    scales, papers = estimated_scales(model.cosmology), estimated_scales(PAPER.cosmology)
    shortest = max(k_max * scales.eta_rec / (PAPER.numerics.k_max * papers.eta_rec), 1)
    return time_length(scales, eta_fs, model.is_intrinsic) * shortest, wave_number_measure(k_max, scales, eta_fs)


def _growth(model: Settings, eta_fs: float, k_max: float) -> list[float]:
    """Of n_a and n_k, from the paper's model to this one with these ranges. They never shrink."""
    papers = _lengths(PAPER, PAPER.numerics.eta_fs, PAPER.numerics.k_max)
    return [max(ours / theirs, 1) for ours, theirs in zip(_lengths(model, eta_fs, k_max), papers, strict=True)]


def _grown(numerics: Numerics, time: float, k: float) -> Numerics:
    return replace(numerics, n_a=3 * round(numerics.n_a * time / 3), n_k=round(numerics.n_k * k))


def with_range(model: Settings, eta_fs: float, k_max: float) -> Numerics:
    """The model's sampling density over other ranges."""
    n = model.numerics
    (time, k), (old_time, old_k) = _growth(model, eta_fs, k_max), _growth(model, n.eta_fs, n.k_max)
    return _grown(replace(n, eta_fs=eta_fs, k_max=k_max), time / old_time, k / old_k)


def resolve_numerics(precision: str, explicit: Mapping[str, Any], model: Settings = PAPER) -> Numerics:
    """The preset for the model's cosmology and sources, with the keys that the user gave in place of its own."""
    chosen = Numerics(**{**_preset(precision, model), **explicit})
    return replace(_grown(chosen, *_growth(model, chosen.eta_fs, chosen.k_max)), **explicit)


def with_preset(settings: Settings, precision: str, explicit: Mapping[str, Mapping[str, Any]]) -> Settings:
    """`settings` with the keys that the user gave, by section, and with the preset's values for the others."""
    sections = {name: SECTIONS[name](**given) for name, given in explicit.items()}
    sections["numerics"] = resolve_numerics(precision, explicit.get("numerics", {}), settings)
    sections["reionization"] = Reionization(**{**REIONIZATION_PRESETS[precision], **explicit.get("reionization", {})})
    return replace(settings, **sections)
