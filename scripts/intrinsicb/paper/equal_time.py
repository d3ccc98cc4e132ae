"""Equal-time power spectra of the second-order multipoles, BFK section 4.6."""

from dataclasses import replace

import numpy as np
import xarray as xr

from intrinsicb.first_order.primordial import Power
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.green import green_functions, propagate
from intrinsicb.quadrature.triangles import convolution_rule
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.sources import SourceTable
from intrinsicb.second_order.terms import TIGHT_COUPLING
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.history import History


def equal_time_spectra(settings: Settings, recombination: xr.Dataset, k: float, eta: float, power: Power) -> xr.Dataset:
    """P^X_ll,m(k, eta) of every evolved multipole, and that of the tight-coupling quadrupole."""
    until = replace(settings, numerics=replace(settings.numerics, eta_fs=eta))
    transfer = transfer_functions(until, recombination)
    green = green_functions(until, recombination, k=np.array([k]))
    triangles, weights = convolution_rule(History(recombination), until.numerics, k, power)
    sources = Sources(SourceTable(settings), transfer)
    tight = Sources(SourceTable(replace(settings, sources=("velocity_dipole",)), TIGHT_COUPLING), transfer)
    quadrupole = tight.table.components.index(("I", 2))
    solved = np.array(
        [weights @ propagate(green.propagator.sel(m=m).values[0], sources(m, triangles))[1] ** 2 for m in HELICITIES]
    )
    limit = [weights @ tight(m, triangles)[:, -1, quadrupole] ** 2 for m in HELICITIES]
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
            "multipole": (green.output.values[: solved.shape[1]], "1", "field X and multipole l"),
        },
    )
