"""The lengths of a cosmology to about a percent, before anything is computed. They size presets and limits only."""

from functools import lru_cache
from math import e
from typing import Any, NamedTuple

from intrinsicb.settings.keys import Cosmology

HUBBLE_DISTANCE = 299792.458  # Mpc, times H0
PHOTON_DENSITY = 4.48e-7  # Omega_gamma h^2 / (T_cmb / K)^4
NEUTRINO_PER_PHOTON = 7 / 8 * (4 / 11) ** (4 / 3)
LAST_SCATTERING = 2930.0  # K, at the median of the visibility function
STEPS = 40


class Scales(NamedTuple):
    """In Mpc."""

    eta_rec: float
    sound_horizon: float
    eta_0: float


def dark_energy_growth(cosmology: Cosmology, a: Any) -> Any:
    """Its density over today's, for w = w0 + wa (1 - a). The scale factor is a number or an array."""
    return a ** (-3 * (1 + cosmology.w0 + cosmology.wa)) * e ** (3 * cosmology.wa * (a - 1))


def _densities(cosmology: Cosmology, a: float) -> tuple[float, float, float]:
    """Of photons, of all but dark energy, and of dark energy, as a^4 rho over today's critical density."""
    photons = PHOTON_DENSITY * cosmology.T_cmb**4 / (cosmology.H0 / 100) ** 2
    radiation, matter = photons * (1 + NEUTRINO_PER_PHOTON * cosmology.N_eff), cosmology.Omega_b + cosmology.Omega_cdm
    return photons, radiation + matter * a, max(1 - matter - radiation, 0) * a**4 * dark_energy_growth(cosmology, a)


def early_dark_energy(cosmology: Cosmology) -> float:
    """Its share of the density at recombination."""
    _, others, dark_energy = _densities(cosmology, cosmology.T_cmb / LAST_SCATTERING)
    return dark_energy / (others + dark_energy)


def conformal_time(cosmology: Cosmology, z: float, of_sound: bool = False) -> float:
    """How far light, or sound, has come by the redshift z: a midpoint rule in sqrt(a)."""
    step, total = (1 + z) ** -0.5 / STEPS, 0.0
    for n in range(STEPS):
        a = ((n + 0.5) * step) ** 2
        photons, others, dark_energy = _densities(cosmology, a)
        slowness = 3 + 9 / 4 * cosmology.Omega_b / photons * a if of_sound else 1
        total += 2 * step * (a / (slowness * (others + dark_energy))) ** 0.5
    return total * HUBBLE_DISTANCE / cosmology.H0


@lru_cache(maxsize=100)
def estimated_scales(cosmology: Cosmology) -> Scales:
    z = LAST_SCATTERING / cosmology.T_cmb - 1
    return Scales(conformal_time(cosmology, z), conformal_time(cosmology, z, True), conformal_time(cosmology, 0.0))


def surely_past(cosmology: Cosmology) -> float:
    """A conformal time before today.

    While dark energy has w <= 0, no flat universe is younger than 1.8 c / H0, and an empty one is far older.
    """
    return max(1.8 * HUBBLE_DISTANCE / cosmology.H0, conformal_time(cosmology, z=5.0))
