"""Settings that are valid one by one, but not together."""

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Settings


def check_combination(settings: Settings) -> None:
    """Raise a ConfigError, whose message starts with the key, if two settings exclude each other."""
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
