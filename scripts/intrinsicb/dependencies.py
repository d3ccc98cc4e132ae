"""Which settings each dataset depends on.

A dataset records just this slice, and it is all that a workflow job gets to see. So a setting redoes the
stages that list it and no others.
"""

import dataclasses
import json
from typing import Any

from intrinsicb.settings import Settings


def _keys(section: str, names: str) -> frozenset[str]:
    return frozenset(f"{section}.{name}" for name in names.split())


_EXPANSION = _keys("cosmology", "H0 Omega_b Omega_cdm T_cmb Y_p N_eff m_nu N_massive")
_PRIMORDIAL = _keys("cosmology", "A_s n_s k_pivot")
_HISTORY = _EXPANSION | _keys("recombination", "version table table_sha256")
_GRIDS = _HISTORY | _keys("numerics", "n_l eta_fs k_max n_a n_k")
_TRANSFER = _GRIDS | {"numerics.solver_boost"}
_GREEN = _GRIDS | _keys("numerics", "closure l_cut")
_SOURCES = _TRANSFER | _GREEN | {"sources", "direct_b_source"}
_COVARIANCE = _SOURCES | _keys("cosmology", "n_s k_pivot") | {"numerics.triangle_boost", "spectra"}
_QUADRATURE = _COVARIANCE | _keys("numerics", "l_max bessel_boost l_boost") | _keys("cosmology", "A_s tau_reio")
_VEGAS_POINT = _SOURCES | _PRIMORDIAL | _keys("vegas", "evaluations seed") | {"cosmology.tau_reio"}
_COMPARISON = _EXPANSION | _PRIMORDIAL | {"recombination.version", "cosmology.tau_reio", "numerics.l_max"}
_THREE_POINT = _SOURCES | _PRIMORDIAL | _keys("three_point", "ell m k n_side") | {"cosmology.tau_reio"}

DEPENDS_ON = {
    "recombination": _HISTORY,
    "transfer": _TRANSFER,
    "green": _GREEN,
    "green_points": _GREEN,
    "covariance": _COVARIANCE,
    "quadrature": _QUADRATURE,
    "vegas_point": _VEGAS_POINT,
    "vegas": _VEGAS_POINT | {"vegas.ell"},
    "comparison": _COMPARISON,
    "spectrum": _QUADRATURE | {"method"},
    "equal_time": _SOURCES | {"numerics.triangle_boost"},
    "illustrations": _SOURCES,
    "three_point": _THREE_POINT | {"numerics.bessel_boost"},
    "scan": _QUADRATURE,
    "sweep": _QUADRATURE,
    "error_budget": _QUADRATURE,
    "source_groups": _QUADRATURE,
    "claims": _QUADRATURE,
    "benchmark": _QUADRATURE | _keys("vegas", "ell evaluations seed"),
}


def parameters_of(kind: str, settings: Settings) -> dict[str, Any]:
    """The slice of `settings` for one kind of dataset, nested like the config and as JSON would give it."""
    keys = DEPENDS_ON[kind]
    if kind == "spectrum" and settings.method == "vegas":
        keys |= DEPENDS_ON["vegas"]
    result = {}
    for name, value in json.loads(json.dumps(dataclasses.asdict(settings))).items():
        if isinstance(value, dict):
            if section := {key: item for key, item in value.items() if f"{name}.{key}" in keys}:
                result[name] = section
        elif name in keys:
            result[name] = value
    return result


def settings_from(parameters: dict[str, Any]) -> Settings:
    """The inverse of `parameters_of`, with defaults for the keys outside the slice."""

    def filled(default: Any, value: Any) -> Any:
        if isinstance(value, dict):
            return dataclasses.replace(default, **{k: filled(getattr(default, k), v) for k, v in value.items()})
        return tuple(value) if isinstance(value, list) else value

    return filled(Settings(), parameters)
