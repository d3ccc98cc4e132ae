"""Settings that are valid one by one, but not together."""

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Settings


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
