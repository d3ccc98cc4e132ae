"""Equal-time power spectra of the second-order multipoles, BFK section 4.6."""

from dataclasses import replace

import numpy as np
import xarray as xr

from intrinsicb.first_order.primordial import Power
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.kernels import second_order_kernels
from intrinsicb.quadrature.triangles import ConvolutionRule
from intrinsicb.second_order.components import HELICITIES, label
from intrinsicb.second_order.sources import SourceTable
from intrinsicb.second_order.system import second_order_equations
from intrinsicb.second_order.terms import TIGHT_COUPLING
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.history import History
from intrinsicb.tools.radau import elimination_order


def equal_time_spectra(settings: Settings, recombination: xr.Dataset, k: float, eta: float, power: Power) -> xr.Dataset:
    """P^X_ll,m(k, eta) of every evolved multipole, and that of the tight-coupling quadrupole."""
    until, history = replace(settings, numerics=replace(settings.numerics, eta_fs=eta)), History(recombination)
    transfer = transfer_functions(until, recombination)
    triangles, weights = ConvolutionRule(history, until.numerics, power)(k)
    states = elimination_order(second_order_equations(history, until.numerics, 1, np.array([k]), np.array([eta])))
    solved = weights @ second_order_kernels(until, history, transfer, triangles, states, np.array([eta]))[..., 0] ** 2
    tight = SourceTable(replace(settings, sources=("velocity_dipole",)), [("I", 2)], TIGHT_COUPLING)
    limit = Sources(tight, history, transfer)(triangles)[:, :, 0, -1] ** 2 @ weights
    return make_dataset(
        "equal_time",
        settings,
        {
            "power": (("m", "multipole"), solved, "Mpc^3", "second-order power spectrum P^X_ll,m"),
            "tight_coupling": ("m", limit, "Mpc^3", "power spectrum of the tight-coupling quadrupole"),
            "k": ((), k, "1/Mpc", "wave number"),
            "eta": ((), eta, "Mpc", "conformal time"),
        },
        {
            "m": (np.array(HELICITIES), "1", "helicity"),
            "multipole": (np.array([label(state) for state in states]), "1", "field X and multipole l"),
        },
    )
