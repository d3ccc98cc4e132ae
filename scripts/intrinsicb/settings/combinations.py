"""Settings that are valid one by one, but not together."""

from math import log

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Cosmology, Settings
from intrinsicb.settings.scales import early_dark_energy

EARLY_DARK_ENERGY = 1e-3  # the largest share at recombination, where its perturbations are left out
# The integrals over k span this range, in 1/Mpc. They diverge for an index below -1 at its start or above 3 at its end.
WIDEST_K, SAFE_INDEX = (1e-5, 200.0), (0.0, 2.0)


def check_dark_energy(cosmology: Cosmology) -> None:
    """Raise a ConfigError, whose message starts with the keys, if dark energy matters at recombination or before."""
    given = f"cosmology.w0 = {cosmology.w0:g} and wa = {cosmology.wa:g}"
    if cosmology.w0 + cosmology.wa > 0:
        raise ConfigError(
            f"{given}: dark energy with w0 + wa above 0 outgrows matter toward early times; lower w0 or wa"
        )
    if (share := early_dark_energy(cosmology)) > EARLY_DARK_ENERGY:
        raise ConfigError(
            f"{given}: dark energy is {share:.2%} of the density at recombination, where intrinsicb lacks its "
            f"perturbations and allows {EARLY_DARK_ENERGY:.1%}; lower w0 or wa"
        )


def _check_running(cosmology: Cosmology) -> None:
    """A negative running takes power from both ends, and is harmless."""
    first, last = (cosmology.n_s + cosmology.n_run * log(k / cosmology.k_pivot) for k in WIDEST_K)
    if first < SAFE_INDEX[0] or last > SAFE_INDEX[1]:
        raise ConfigError(
            f"cosmology.n_run: {cosmology.n_run:g} takes the index from {first:.2f} at k = {WIDEST_K[0]:g}/Mpc to "
            f"{last:.2f} at {WIDEST_K[1]:g}/Mpc. Outside {SAFE_INDEX[0]:g} to {SAFE_INDEX[1]:g} the integrals over k "
            "depend on where they are cut; lower it"
        )


def _check_intrinsic(settings: Settings) -> None:
    if lacking := [name for name in settings.spectra if name in ("TT", "TE")]:
        raise ConfigError(
            f"spectra: sources: intrinsic has no {' or '.join(lacking)}, as the intensity needs the metric along the "
            "whole line of sight; keep BB and EE, or choose other sources"
        )
    if settings.method == "vegas":
        raise ConfigError(
            "method: vegas integrates the collision term only; sources: intrinsic needs method: quadrature"
        )
    if settings.recombination.table:
        raise ConfigError(
            "recombination.table: sources: intrinsic includes perturbed recombination, which needs our own Recfast "
            "equations; set recombination.version in place of the table"
        )


def check_three_point(settings: Settings) -> None:
    """Raise a ConfigError if the model has no three-point function."""
    if settings.is_intrinsic:
        raise ConfigError(
            "sources: intrinsic has no three-point function (three_point), as that needs the second-order intensity "
            "today; choose all, complete_collision or a list of groups"
        )


def check_combination(settings: Settings) -> None:
    """Raise a ConfigError, whose message starts with the key, if two settings exclude each other."""
    check_dark_energy(settings.cosmology)
    _check_running(settings.cosmology)
    if settings.is_intrinsic:
        _check_intrinsic(settings)
    if settings.recombination.table and "perturbed_recombination" in settings.sources:
        raise ConfigError(
            "sources: perturbed_recombination needs our own Recfast equations for the perturbed x_e, which "
            "recombination.table replaces; drop that group, or set recombination.version"
        )
    if settings.method == "vegas" and settings.spectra != ("BB",):
        raise ConfigError("spectra: method: vegas computes BB only; set spectra: BB, or method: quadrature")
    for m, ell in zip(settings.three_point.m, settings.three_point.ell[1:], strict=True):
        if abs(m) > ell:
            raise ConfigError(f"three_point.m: |{m}| is above its leg's multipole {ell}; lower it, or raise ell")
