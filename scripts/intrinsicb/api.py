"""The Python interface. Each call runs the same stage functions as the workflow, in memory."""

import logging
import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from intrinsicb.errors import ConfigError
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.inputs.config.cosmology import defaults_beside
from intrinsicb.inputs.config.model import draft_of, resolve_model
from intrinsicb.inputs.plain.keys import keys_of
from intrinsicb.inputs.plain.values import to_mapping
from intrinsicb.inputs.x_e.table import table_of
from intrinsicb.monte_carlo.green_points import green_point_table
from intrinsicb.monte_carlo.integration import gather_points, vegas_point
from intrinsicb.products.advice import accuracy_warnings
from intrinsicb.products.groups import split_by_group
from intrinsicb.products.spectrum import finish_spectrum
from intrinsicb.products.telescope import telescope_warnings
from intrinsicb.products.three_point import three_point_function
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.pipeline import quadrature_spectrum
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.settings import survey
from intrinsicb.settings.combinations import check_three_point
from intrinsicb.settings.dependencies import keys_behind
from intrinsicb.settings.keys import Numerics, Settings
from intrinsicb.settings.size import estimate, telescope_megabytes
from intrinsicb.settings.telescope import Telescope
from intrinsicb.telescope.forecast import forecast
from intrinsicb.telescope.pipeline import bispectrum_of_triangles, spectrum_and_lattice
from intrinsicb.thermal.recombination import recombination_history
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.isolated import side_by_side
from intrinsicb.tools.memory import available_megabytes

Section = Mapping[str, Any] | None
Parameters = Any  # a mapping, or an object of CAMB, CLASS or astropy
Names = str | Sequence[str]
COMMON_KEYS = ("cosmology", "numerics", "precision", "recombination")
SOURCE_KEYS = ("sources", "direct_b_source")
LOG = logging.getLogger("intrinsicb")

# The caller's np.seterr is set aside: harmless underflows are everywhere, and results are checked for being finite.
_own_floating_point_rules = np.errstate(divide="warn", over="warn", under="ignore", invalid="warn")


def _width_sets_the_depth(keys: Mapping[str, Any], settings: Settings) -> bool:
    """Whether the section `reionization` holds just the width, and a redshift of reionization needs that."""
    if set(to_mapping(keys["reionization"], "reionization")) != {"width"}:
        return False
    other = {"reionization": {"width": 1.0 if settings.reionization.width != 1 else 0.5}}
    return resolve_model(keys, other)[0].cosmology != settings.cosmology


def _resolve(threads: int, own_keys: Sequence[str], **keys: Any) -> Settings:
    if isinstance(threads, bool) or not isinstance(threads, int | np.integer) or threads < 1:
        raise ConfigError(f"threads: {threads!r} is not a positive integer")
    settings, notes = (draft := draft_of(keys)).resolve()
    for key in keys.keys() - {*COMMON_KEYS, *own_keys}:
        if key != "reionization" or not _width_sets_the_depth(keys, settings):
            raise ConfigError(f"{key}: has no effect on this function; leave it out")
    for note in notes:
        if note.warning:
            warnings.warn(note.text, stacklevel=4)
        else:
            LOG.warning(note.text)
    if defaults := defaults_beside(draft.cosmology):
        LOG.info("cosmology: left out, so at the paper's defaults: %s", defaults)
    return settings


def _history(settings: Settings, seen: str | None = None) -> xr.Dataset:
    """For the spectrum, or for the result of a telescope that is `seen`."""
    if (needed := telescope_megabytes(settings) if seen else estimate(settings)[0]) > (
        available := available_megabytes()
    ):
        raise ConfigError(
            f"numerics: these settings need about {needed:.0f} MB of memory, and this machine or container has "
            f"{available} MB; lower n_a, n_k, n_l or the precision"
        )
    recombination = recombination_history(settings, table_of(settings))
    for text in (
        telescope_warnings(seen, settings, recombination) if seen else accuracy_warnings(settings, recombination)
    ):
        warnings.warn(text, stacklevel=4)
    return recombination


@_own_floating_point_rules
def compute_spectrum(
    cosmology: Parameters = None,
    numerics: Section = None,
    sources: Names = "all",
    *,
    threads: int = 1,
    **keys: Any,
) -> xr.Dataset:
    """The second-order spectrum `cl_bb(m, ell)`, raw and dimensionless, with its total and D_l in muK^2.

    The arguments are the keys of one model in the config, and what is left out takes the paper's value.
    `sources="intrinsic"` gives the whole B mode of recombination, in place of the paper's collision term.
    Further `keys` are `precision`, `recombination`, `direct_b_source`, `spectra`, `method` and `vegas`.
    """
    own_keys = (*SOURCE_KEYS, "spectra", "method", "vegas")
    settings = _resolve(threads, own_keys, cosmology=cosmology, numerics=numerics, sources=sources, **keys)
    if keys.get("vegas") and settings.method != "vegas":
        raise ConfigError("vegas: has no effect on the quadrature; add method='vegas', or leave it out")
    recombination = _history(settings)
    if settings.method == "quadrature":
        return finish_spectrum(settings, quadrature_spectrum(settings, recombination, threads))
    transfer = transfer_functions(settings, recombination, threads)
    green = green_point_table(settings, recombination, threads)
    points = [
        vegas_point(settings, recombination, transfer, green, *job) for job in product(settings.vegas.ell, HELICITIES)
    ]
    return finish_spectrum(settings, gather_points(settings, points))


@_own_floating_point_rules
def compute_source_groups(
    cosmology: Parameters = None,
    numerics: Section = None,
    sources: Names = "complete_collision",
    *,
    threads: int = 1,
    **keys: Any,
) -> xr.Dataset:
    """`cl_bb_parts(group, other_group, m, ell)`: C_l^BB split by the groups in `sources`, with cross terms.

    Further `keys` are `precision`, `recombination` and `direct_b_source`.
    """
    settings = _resolve(threads, SOURCE_KEYS, cosmology=cosmology, numerics=numerics, sources=sources, **keys)
    recombination = _history(settings)
    transfer, green = (stage(settings, recombination, threads) for stage in (transfer_functions, green_functions))
    return split_by_group(settings, recombination, transfer, green, threads)


def _sides(name: str, values: ArrayLike | None, k_max: float) -> Array | None:
    if values is None:
        return None
    try:
        sides = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise ConfigError(f"{name}: {values!r} is not a number or a list of numbers") from None
    if sides.ndim > 1 or not sides.size or not ((sides > 0) & (sides <= k_max)).all():
        raise ConfigError(f"{name}: give one or more wave numbers above 0 and up to numerics.k_max = {k_max:g}/Mpc")
    return sides


@_own_floating_point_rules
def compute_three_point(
    cosmology: Parameters = None,
    numerics: Section = None,
    sources: Names = "all",
    *,
    k1: ArrayLike | None = None,
    k2: ArrayLike | None = None,
    threads: int = 1,
    **keys: Any,
) -> xr.Dataset:
    """`three_point(fields, m, k1, k2)` and the second-order `kernel`, for the triangles (k, k1, k2).

    `three_point={"ell": ..., "m": ..., "k": ...}` chooses the multipoles and k. The sides `k1` and `k2` are in
    1/Mpc, and cover the plane if left out. Further `keys` are `precision`, `recombination` and `direct_b_source`.
    There is none for `sources="intrinsic"`.
    """
    own_keys = (*SOURCE_KEYS, "three_point")
    settings = _resolve(threads, own_keys, cosmology=cosmology, numerics=numerics, sources=sources, **keys)
    check_three_point(settings)
    if k1 is not None and k2 is not None and "n_side" in (keys.get("three_point") or {}):
        raise ConfigError("three_point.n_side: has no effect when k1 and k2 are given; leave it out")
    sides = _sides("k1", k1, settings.numerics.k_max), _sides("k2", k2, settings.numerics.k_max)
    recombination = _history(settings)
    transfer = transfer_functions(settings, recombination, threads)
    return three_point_function(settings, recombination, transfer, threads, *sides)


@_own_floating_point_rules
def compute_reionization(
    cosmology: Parameters = None, numerics: Section = None, *, threads: int = 1, **keys: Any
) -> xr.Dataset:
    """The B mode of reionization: `cl_bb_total(ell)`, its `cl_bb_parts(term, ell)`, and `cl_bb_lensing_cross(ell)`.

    `cosmology` needs a `tau_reio` above zero, and of `numerics` only `l_max` applies. Further `keys` are `precision`,
    `recombination` for the version of Recfast, and `reionization` for the tanh's width, the gas, bubbles and grids.
    The `frequency` may stand in that section or in `telescope`, of which nothing else applies.
    """
    from intrinsicb.reionization.pipeline import reionization_from  # the other functions do without CAMB

    given = to_mapping(numerics, "numerics")
    for key in (given.keys() & keys_of(Numerics).keys()) - {"l_max"}:
        raise ConfigError(f"numerics.{key}: has no effect on this function, whose grids are under `reionization`")
    for key in (to_mapping(keys.get("telescope"), "telescope").keys() & keys_of(Telescope).keys()) - {"frequency"}:
        raise ConfigError(f"telescope.{key}: has no effect on this function, which takes the frequency alone")
    # A preset's ranges for recombination have limits of their own, which are of no concern here.
    numerics = {"eta_fs": Numerics.eta_fs, "k_max": Numerics.k_max} | given
    settings = _resolve(threads, ("reionization", "telescope"), cosmology=cosmology, numerics=numerics, **keys)
    if settings.recombination.table:
        raise ConfigError("recombination.table: has no effect on this function, as CAMB takes no table; leave it out")
    return reionization_from(settings, threads)


def _for_a_telescope(kind: str, threads: int, **keys: Any) -> Settings:
    """The settings, with a warning for each key of a section that this result does not depend on."""
    for key in keys.keys() & survey.LAYER.keys():
        raise ConfigError(f"{key}: has no effect on this function, as a telescope sees all sources; leave it out")
    sections = ("telescope", "reionization")
    settings = _resolve(threads, (*sections, *survey.LAYER), **keys, **survey.LAYER)
    used = {*keys_behind(kind), "reionization.frequency"}
    if settings.cosmology.tau_reio == 0:
        used = {key for key in used if key.endswith("frequency") or not key.startswith("reionization.")}
    elif "reionization" in keys and _width_sets_the_depth(keys, settings):
        used.add("reionization.width")
    given = (
        f"{section}.{key}" for section in (*sections, "numerics") for key in to_mapping(keys.get(section), section)
    )
    if idle := [key for key in given if key not in used]:
        warnings.warn(f"{', '.join(idle)}: no effect on compute_{kind} with these settings", stacklevel=4)
    return settings


@_own_floating_point_rules
def compute_observed(
    cosmology: Parameters = None, numerics: Section = None, *, threads: int = 1, **keys: Any
) -> xr.Dataset:
    """The B mode of recombination in thermodynamic temperature at one frequency, `cl_bb_total(ell)`.

    It is the sum of `cl_bb_parts(part, other_part, ell)` times the `amplitude` of each part. The frequency is
    `telescope={"frequency": ...}`, in GHz, or else 150. Further `keys` are `precision` and `recombination`. The sources
    and the presets are those of `sources="intrinsic"`.
    """
    settings = _for_a_telescope("observed", threads, cosmology=cosmology, numerics=numerics, **keys)
    return spectrum_and_lattice(settings, _history(settings, "observed"), lambda: threads)[0]


@_own_floating_point_rules
def compute_bispectrum(
    cosmology: Parameters = None,
    numerics: Section = None,
    *,
    triangles: ArrayLike | None = None,
    threads: int = 1,
    **keys: Any,
) -> xr.Dataset:
    """`bispectrum(fields, triangle)` of B at l_b with T or E at l_1 and l_2, for l_1 x l_2 > 0, and its parts.

    `triangles` is a list of (l_b, l_1, l_2), and by default a few slices. Further `keys` are as in `compute_observed`.
    """
    if triangles is not None:
        if "triangles" in (section := to_mapping(keys.get("telescope"), "telescope")):
            raise ConfigError("triangles and telescope.triangles are one setting; keep one")
        keys["telescope"] = section | {"triangles": triangles}
    settings = _for_a_telescope("bispectrum", threads, cosmology=cosmology, numerics=numerics, **keys)
    survey.chosen_triangles(settings)
    return bispectrum_of_triangles(settings, _history(settings, "bispectrum"), threads)


def _from_camb(settings: Settings) -> tuple[xr.Dataset, xr.Dataset, xr.Dataset]:
    """The stages of a forecast that run CAMB, which is on one thread for much of that."""
    from intrinsicb.products.comparison import tensor_spectrum
    from intrinsicb.reionization.pipeline import late_stages
    from intrinsicb.telescope.late import late_observed
    from intrinsicb.telescope.lensed import lensed_spectra

    lensed, stages = lensed_spectra(settings), late_stages(settings) if settings.cosmology.tau_reio > 0 else ()
    return late_observed(settings, *stages), tensor_spectrum(settings), lensed


@_own_floating_point_rules
def compute_forecast(
    cosmology: Parameters = None, numerics: Section = None, *, threads: int = 1, **keys: Any
) -> xr.Dataset:
    """`sigma_r`, the bias `r_bias(contribution)` and its sum, and the bispectrum's `signal_to_noise`, for a telescope.

    The names that end in `_marginal` have the amplitude of lensing free. Foregrounds are left out. Further `keys` are
    `telescope`, `reionization`, `precision` and `recombination`.
    """
    from intrinsicb.reionization.history import reionized_background  # the other functions do without CAMB

    settings = _for_a_telescope("forecast", threads, cosmology=cosmology, numerics=numerics, **keys)
    survey.measured_range(settings)
    if settings.cosmology.tau_reio > 0:
        reionized_background(settings)
    early = partial(spectrum_and_lattice, settings, _history(settings, "forecast"))
    (observed, lattice), (late, tensors, lensed) = side_by_side(early, partial(_from_camb, settings), threads)
    return forecast(settings, observed, late, tensors, lattice, lensed)
