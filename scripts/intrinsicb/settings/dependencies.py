"""Which settings each dataset depends on.

A dataset records just this slice, and it is all that a workflow job gets to see. So a setting redoes the
stages that list it and no others.
"""

import dataclasses
import json
from functools import cache
from typing import Any

from intrinsicb.settings.keys import SECTIONS, Settings
from intrinsicb.settings.reionization import REIONIZATION_MADE_FROM
from intrinsicb.settings.telescope import TELESCOPE_MADE_FROM

# Each key names what it enters. The rest follows from what each dataset, or ingredient of datasets, is made from.
MADE_FROM: dict[str, tuple[str, ...]] = {
    # Ingredients
    "primordial": ("amplitude", "tilt"),
    "grids": ("recombination",),
    "hierarchy": ("grids",),
    "sources": ("transfer", "hierarchy"),
    # Datasets
    "recombination": ("background", "recfast"),
    "transfer": ("grids",),
    "green": ("hierarchy",),
    "covariance": ("green", "sources", "tilt", "triangles"),
    "quadrature": ("covariance", "amplitude", "screening", "multipoles", "multipole grid", "radial functions"),
    "green_points": ("hierarchy",),
    "vegas_point": ("green_points", "sources", "primordial", "screening"),
    "vegas": ("vegas_point",),
    "tensors": ("background", "recfast", "primordial", "screening", "tanh", "multipoles"),
    "comparison": ("tensors",),
    "spectrum": ("quadrature", "tensors"),
    "three_point": ("sources", "primordial", "screening", "radial functions"),
    "equal_time": ("sources", "triangles"),
    "illustrations": ("sources",),
    **dict.fromkeys(("scan", "sweep", "error_budget", "source_groups"), ("quadrature",)),
    "benchmark": ("quadrature", "vegas"),
    **REIONIZATION_MADE_FROM,
    **TELESCOPE_MADE_FROM,
}
ENTERS = {
    prefix + entry.name: entry.metadata["enters"]
    for prefix, section in [("", Settings), *((f"{name}.", section) for name, section in SECTIONS.items())]
    for entry in dataclasses.fields(section)
    if "enters" in entry.metadata
}


@cache
def ingredients_of(name: str) -> frozenset[str]:
    """A dataset or an ingredient, and all that it is made from."""
    return frozenset({name}).union(*map(ingredients_of, MADE_FROM.get(name, ())))


@cache
def keys_behind(name: str) -> frozenset[str]:
    """The keys that enter a dataset or an ingredient, directly or through what it is made from."""
    return frozenset(key for key, entered in ENTERS.items() if entered in ingredients_of(name))


def parameters_of(kind: str, settings: Settings) -> dict[str, Any]:
    """The slice of `settings` for one kind of dataset, nested like the config and as JSON would give it."""
    keys = keys_behind(kind)
    if kind == "spectrum" and settings.method == "vegas":
        keys |= keys_behind("vegas")
    if settings.is_intrinsic and keys >= keys_behind("grids"):  # it has its own linear system and time grid
        keys |= {"sources"}
    result = {}
    for name, value in vars(settings).items():
        if name in SECTIONS:
            if section := {key: item for key, item in vars(value).items() if f"{name}.{key}" in keys}:
                result[name] = section
        elif name in keys:
            result[name] = value
    return json.loads(json.dumps(result))


def settings_from(parameters: dict[str, Any]) -> Settings:
    """The inverse of `parameters_of`, with defaults for the keys outside the slice."""

    def filled(default: Any, value: Any) -> Any:
        if isinstance(value, dict):
            return dataclasses.replace(default, **{k: filled(getattr(default, k), v) for k, v in value.items()})
        return tuple(filled(None, item) for item in value) if isinstance(value, list) else value

    return filled(Settings(), parameters)
