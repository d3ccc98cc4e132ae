"""Perturbed recombination, delta x_e / x_e."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from intrinsicb.first_order.modes import evolve_modes
from intrinsicb.thermal.background import MPC_IN_SECONDS
from intrinsicb.thermal.recfast import FUDGES, Conditions, Recfast
from support.checks import assert_within_envelope
from support.models import COSMOLOGIES, history_of, model, recombination_of

ETA = np.linspace(30, 500, 236)
START = 116.0  # Mpc; hydrogen and helium are still singly ionized, and in equilibrium
FIELDS = [("delta_x_e", 0), ("delta_b", 0), ("I", 0), ("A", 0)]


class Element:
    """A fluid element that recombines by the unperturbed equations, in conditions that may be shifted.

    `shift(eta)` changes the logarithms of its density, photon temperature, expansion rate and proper time.
    """

    def __init__(self, history, shift=lambda eta: np.zeros(4)):
        self.history, self.shift = history, shift
        self.atom = Recfast(history.background.helium_ratio, FUDGES[model().recombination.version])

    def conditions(self, eta):
        a, background = self.history.a(eta), self.history.background
        seconds = a * MPC_IN_SECONDS
        mean = [background.n_hydrogen / a**3, background.cosmology.T_cmb / a, background.hubble(a) / seconds]
        *local, seconds = np.array([*mean, seconds]) * np.exp(self.shift(eta))
        return Conditions(*local), seconds

    def rates(self, eta, state):
        local, seconds = self.conditions(eta)
        return seconds * np.array(self.atom.rates(state, local))

    def log_x_e(self, eta, state):
        return np.log(self.atom.free_electrons(state, self.conditions(eta)[0]))

    def states(self, eta):
        """From equilibrium at eta[0]."""
        start = self.atom.saha(self.conditions(eta[0])[0])
        span = (eta[0], eta[-1])
        return solve_ivp(self.rates, span, start, "BDF", eta, rtol=1e-9, atol=1e-11, first_step=1e-3).y


@pytest.mark.parametrize("name", COSMOLOGIES)
def test_outside_the_horizon_recombination_is_only_shifted_in_time(name):
    settings = model(cosmology=COSMOLOGIES[name])
    table = recombination_of(settings).sortby("eta")
    found, delta_b, *_ = evolve_modes(history_of(settings), np.array([1e-4]), ETA, FIELDS, settings.numerics)[0]
    slope = CubicSpline(np.log(table.a), np.log(table.x_e))(np.log(np.interp(ETA, table.eta, table.a)), 1)
    assert_within_envelope(found, -delta_b / 3 * slope, 1e-3)


def test_the_coefficients_are_finite_differences_of_the_unperturbed_equations(paper, history):
    table = paper.recombination.sortby("eta")
    table = table.isel(z=np.searchsorted(table.eta, [140, 170, 230, 280, 330, 500]))
    eta, step = table.eta.values, 1e-5
    states = Element(history).states(np.array([START, *eta]))[:, 1:]

    def responses(nudge):
        element, nudged = Element(history, lambda eta: nudge[3:, None]), states + nudge[:3, None]
        return np.array([*element.rates(eta, nudged), element.log_x_e(eta, nudged)])

    differences = np.array([responses(nudge) - responses(-nudge) for nudge in step * np.eye(7)]).T / (2 * step)
    assert_within_envelope(table.linear_response, differences, 1e-3, axis=2)


def test_inside_the_horizon_it_is_the_difference_of_two_perturbed_elements(paper, history):
    eta = ETA[ETA >= START]
    found, *fields = evolve_modes(history, np.array([0.06]), eta, FIELDS, paper.settings.numerics)[0]
    causes = CubicSpline(eta, np.transpose(fields))

    def log_x_e(size):
        def shift(eta):
            delta_b, monopole, a = size * causes(eta).T
            volume_rate = 3 * history.rates(eta)[1]
            expansion = np.log1p(-size * causes(eta, 1).T[0] / volume_rate) - a
            return np.array([delta_b, monopole / 4, expansion, a])

        element = Element(history, shift)
        return element.log_x_e(eta, element.states(eta))

    assert_within_envelope(found, (log_x_e(3e-4) - log_x_e(-3e-4)) / 6e-4, 1e-3)
