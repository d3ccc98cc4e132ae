"""The rate equations of Recfast, in SI units, as functions of local conditions.

Seager, Sasselov and Scott 1999 (astro-ph/9909275); helium corrections from Wong, Moss and Scott 2008
(arXiv:0711.1357). Recfast switches between Saha equilibrium and its rate equations; here a stiff solver
follows the same equations throughout. They are analytic, so they can be differentiated by a complex step.

The state is (ln(1 - x_H), ln(1 - x_He), ln T_m): logarithms keep the early, tiny neutral fractions exact.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import constants

from intrinsicb.thermal.background import (
    HELIUM_TO_HYDROGEN_MASS,
    HYDROGEN_MASS,
    RADIATION_CONSTANT,
    SIGMA_THOMSON,
)

Value = Any  # a number or an array, real or complex
Triple = tuple[Value, Value, Value]

# Levels above the ground state, as wave numbers in 1/m.
H_ION, H_2P = 1.096787737e7, 8.225916453e6
HE_ION, HE_2S, HE_2P = 1.98310772e7, 1.66277434e7, 1.71134891e7
HE_TRIPLET_2P = 1.690871466e7
HE_PLUS_ION = 4.389088863e7
# Decay rates in 1/s, and the photoionization cross sections of hydrogen at the helium lines in m^2.
H_TWO_PHOTON, HE_TWO_PHOTON = 8.2245809, 51.3
HE_SINGLET_DECAY, HE_TRIPLET_DECAY = 1.798287e9, 177.58
SIGMA_AT_SINGLET, SIGMA_AT_TRIPLET = 1.436289e-22, 1.484872e-22

HELIUM_FUDGE = 0.86
KELVIN_METRE = constants.h * constants.c / constants.k
FIT_TEMPERATURE = 2.7255  # K: the Gaussians are fitted in ln(1 + z) at this T_cmb
COMPTON = 8 * SIGMA_THOMSON * RADIATION_CONSTANT / (3 * constants.m_e * constants.c)


class Fudges(NamedTuple):
    """The hydrogen fudge factor, and Gaussians (amplitude, centre, width) on the Lyman-alpha escape."""

    hydrogen: float
    gaussians: tuple[tuple[float, float, float], ...]


FUDGES = {
    "1.4": Fudges(1.14, ()),
    "1.5": Fudges(1.105, ((-0.14, 7.28, 0.18), (0.05, 6.75, 0.33))),
    "1.5.2": Fudges(1.125, ((-0.14, 7.28, 0.18), (0.079, 6.73, 0.33))),
}


class Conditions(NamedTuple):
    """What an atom sees: the density of hydrogen nuclei, the photon temperature and the expansion rate."""

    n_hydrogen: Value
    t_photon: Value
    expansion: Value


def _boltzmann(wave_number: float, t: Value) -> Value:
    return np.exp(-KELVIN_METRE * wave_number / t)


def _phase_space(t: Value) -> Value:
    """The inverse cube of the electron's thermal wavelength."""
    return (2 * np.pi * constants.m_e * constants.k / constants.h**2 * t) ** 1.5


def _helium_recombination(t: Value, log_size: float, slope: float) -> Value:
    """The Verner-Ferland fit, in m^3/s."""
    low, high = (t / 10**0.477121) ** 0.5, (t / 10**5.114) ** 0.5
    return 10**log_size / (low * (1 + low) ** (1 - slope) * (1 + high) ** (1 + slope))


class Recfast(NamedTuple):
    """The equations for a plasma with n_He / n_H = `helium_ratio`."""

    helium_ratio: float
    fudges: Fudges

    def saha(self, local: Conditions) -> Triple:
        """The state in equilibrium, while hydrogen and helium are almost fully ionized."""
        t, x_e = local.t_photon, 1 + self.helium_ratio
        for _ in range(4):
            common = x_e * local.n_hydrogen / _phase_space(t)
            h, he = common / (common + _boltzmann(H_ION, t)), common / (common + 4 * _boltzmann(HE_ION, t))
            x_e = 1 - h + self.helium_ratio * (1 - he)
        return np.log(h), np.log(he), np.log(t)

    def free_electrons(self, state: Value, local: Conditions) -> Value:
        """x_e = n_e / n_H. The second electron of helium is in Saha equilibrium."""
        f, t = self.helium_ratio, local.t_photon
        saha = _phase_space(t) * _boltzmann(HE_PLUS_ION, t) / local.n_hydrogen
        twice_ionized = 2 * saha / (1 + f + saha + ((1 + f + saha) ** 2 + 4 * f * saha) ** 0.5)
        return -np.expm1(state[0]) + f * (twice_ionized - np.expm1(state[1]))

    def rates(self, state: Value, local: Conditions) -> Triple:
        """The derivative of the state with respect to proper time."""
        neutral_h, neutral_he, t = np.exp(state[0]), np.exp(state[1]), np.exp(state[2])
        x_e = 1 - neutral_h + self.helium_ratio * (1 - neutral_he)
        heating = COMPTON * local.t_photon**4 * x_e / (1 + self.helium_ratio + x_e)
        return (
            self._hydrogen(neutral_h, x_e, t, local) / neutral_h,
            self._helium(neutral_he, neutral_h, x_e, t, local) / neutral_he,
            heating * (local.t_photon / t - 1) - 2 * local.expansion,
        )

    def _hydrogen(self, neutral: Value, x_e: Value, t: Value, local: Conditions) -> Value:
        """-dx_H/dt of the effective three-level atom."""
        case_b = 4.309e-19 * (t / 1e4) ** -0.6166 / (1 + 0.6703 * (t / 1e4) ** 0.53)  # Pequignot et al. 1991
        alpha = self.fudges.hydrogen * case_b
        beta = alpha * _phase_space(t) * _boltzmann(H_ION - H_2P, t)
        log_z = np.log(local.t_photon / FIT_TEMPERATURE)
        correction = 1 + sum(a * np.exp(-(((log_z - c) / w) ** 2)) for a, c, w in self.fudges.gaussians)
        escape = 8 * np.pi * local.expansion * H_2P**3 / (local.n_hydrogen * neutral * correction)
        peebles = (escape + H_TWO_PHOTON) / (escape + H_TWO_PHOTON + beta)
        return peebles * (alpha * local.n_hydrogen * x_e * (1 - neutral) - beta * _boltzmann(H_2P, t) * neutral)

    def _helium(self, neutral: Value, neutral_h: Value, x_e: Value, t: Value, local: Conditions) -> Value:
        """-dx_He/dt through the singlets and the triplets."""
        atoms = self.helium_ratio * neutral + 1e-40  # per hydrogen nucleus; Y_p may be zero
        thermal_speed = (2 * constants.k * t / (HYDROGEN_MASS * HELIUM_TO_HYDROGEN_MASS)) ** 0.5

        def sobolev(decay: float, line: float) -> Value:
            depth = 3 * decay * local.n_hydrogen * atoms / (8 * np.pi * local.expansion * line**3)
            return -np.expm1(-depth) / depth

        def absorbed_by_hydrogen(decay: float, line: float, sigma: float, p: float, q: float) -> Value:
            """The fit of Kholupenko, Ivanchik and Varshalovich 2007."""
            gamma = 3 * decay * atoms / (8 * np.pi**1.5 * sigma * thermal_speed * line**3 * neutral_h)
            return 1 / (1 + p * gamma**q)

        captures = local.n_hydrogen * x_e * (1 - neutral)
        ionizations = 4 * _phase_space(t) * _boltzmann(HE_ION, t) * neutral

        alpha = _helium_recombination(t, -16.744, 0.711)
        escape = sobolev(HE_SINGLET_DECAY, HE_2P)
        escape += absorbed_by_hydrogen(HE_SINGLET_DECAY, HE_2P, SIGMA_AT_SINGLET, 0.36, HELIUM_FUDGE)
        down = HE_TWO_PHOTON + 3 * HE_SINGLET_DECAY * escape * _boltzmann(HE_2P - HE_2S, t)
        up = 4 * alpha * _phase_space(t) * _boltzmann(HE_ION - HE_2S, t)
        singlets = alpha * down / (down + up)

        alpha = _helium_recombination(t, -16.306, 0.761)
        escape = sobolev(HE_TRIPLET_DECAY, HE_TRIPLET_2P)
        escape += absorbed_by_hydrogen(HE_TRIPLET_DECAY, HE_TRIPLET_2P, SIGMA_AT_TRIPLET, 0.66, 0.9) / 3
        down = HE_TRIPLET_DECAY * escape
        up = 4 / 3 * alpha * _phase_space(t) * _boltzmann(HE_ION - HE_TRIPLET_2P, t)
        triplets = alpha * down / (down + up)

        return (singlets + triplets) * (captures - ionizations)
