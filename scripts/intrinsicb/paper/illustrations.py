"""The curves of Figures 1 to 5 and the numbers of Table 1 of BFK, at the wave numbers and times of their captions."""

from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr
from scipy.special import roots_legendre

from intrinsicb.angular.closing import closing_relations, intensity_closure
from intrinsicb.angular.hierarchy import truncation
from intrinsicb.first_order.modes import evolve_modes
from intrinsicb.first_order.primordial import unit_power
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.monte_carlo.green_points import ROWS, column_labels, point_values
from intrinsicb.paper.equal_time import equal_time_spectra
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.second_order.components import HELICITIES, label
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.settings.keys import NAMED_SOURCES, Settings
from intrinsicb.storage.datasets import make_dataset, stamped
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array

ETA_END, L_CUT = 500.0, 9
GREEN_K = np.array([0.02, 0.03])
CLOSURE_K, CLOSURE_L = 0.1, (2, 8)
SOURCE_K, SOURCE_ETA, SOURCE_K1_MAX = np.array([0.02, 0.04, 0.06, 0.08]), 290.0, 0.15
TABLE_K, TABLE_ETA = 0.05, 200.0


def closure_comparison(settings: Settings, history: History, eta: Array) -> dict[str, Array]:
    """First-order intensity multipoles (l, eta) for each way to end the hierarchy: Figure 4."""
    cuts = {
        "long_hierarchy": None,
        "closing_relations": (L_CUT, partial(closing_relations, 0)),
        "truncation": (L_CUT, lambda x: truncation),
    }
    numerics, wanted = replace(settings.numerics, n_l=L_CUT, eta_fs=eta[-1]), [("I", l) for l in CLOSURE_L]
    k = np.array([CLOSURE_K])
    return {name: evolve_modes(history, k, eta, wanted, numerics, photon_cut=cut)[0] for name, cut in cuts.items()}


def source_integrand(settings: Settings, recombination: xr.Dataset, k1: Array) -> Array:
    """The k1 integrand (k, k1) of <S_E,22 S_E,22> in (3.16), for P_Phi = 1 / k^3: Figure 5."""
    numerics = replace(settings.numerics, eta_fs=SOURCE_ETA, k_max=k1[-1] + SOURCE_K[-1])
    transfer = transfer_functions(replace(settings, numerics=numerics), recombination)
    sources = Sources(SourceTable(settings, [("E", 2)]), History(recombination), transfer.isel(eta=[-1]))
    x, w = roots_legendre(64)
    result = []
    for k in SOURCE_K:
        half = np.minimum(k, k1)[:, None]
        k2 = np.maximum(k, k1)[:, None] + half * x
        source = sources(Triangles(k, np.repeat(k1, x.size), k2.ravel()))[HELICITIES.index(2)]
        inner = (half * w * k2 * unit_power(k2) * source.reshape(k2.shape) ** 2).sum(axis=1)
        result.append(2 * k1 * unit_power(k1) * inner / (4 * np.pi**2 * k))
    return np.array(result)


def illustrations(settings: Settings, recombination: xr.Dataset) -> xr.Dataset:
    """All that Figures 1 to 5 show."""
    history = History(recombination)
    eta = np.linspace(history.eta_ini, ETA_END, 1000)
    green = np.array([point_values(history, settings.numerics, m, GREEN_K, eta[::-1])[:, ::-1] for m in HELICITIES])
    x, k1 = np.linspace(0, 60, 1201), np.linspace(0, SOURCE_K1_MAX, 601)[1:]
    closures = closure_comparison(settings, history, eta)
    return make_dataset(
        "illustrations",
        settings,
        {
            "G": (("m", "k_green", "eta", "row", "column"), green, "1", "Green function G(500 Mpc, eta)"),
            "scattering_rate": ("eta", history.scattering_rate(eta), "1/Mpc", "Thomson scattering rate"),
            "visibility": ("eta", history.visibility(eta), "1/Mpc", "visibility function"),
            "h": (
                ("l_closing", "x"),
                np.array(intensity_closure(L_CUT, 2, x)),
                "1",
                "closing coefficient h_I,l2",
            ),
            "Delta_I": (
                ("closure", "l", "eta"),
                list(closures.values()),
                "1",
                "first-order intensity at k = 0.1/Mpc",
            ),
            "source_integrand": (
                ("k", "k1"),
                source_integrand(settings, recombination, k1),
                "Mpc^4",
                "k1 integrand of <S S>",
            ),
        },
        {
            "m": (np.array(HELICITIES), "1", "helicity"),
            "k_green": (GREEN_K, "1/Mpc", "wave number of G"),
            "eta": (eta, "Mpc", "conformal time"),
            "row": (np.array([label(row) for row in ROWS]), "1", "multipole that responds"),
            "column": (column_labels(settings.numerics.n_l), "1", "multipole that is driven"),
            "l_closing": (np.array([L_CUT - 1, L_CUT - 2]), "1", "multipole that h multiplies"),
            "x": (x, "1", "k (eta - eta_rec)"),
            "closure": (np.array(list(closures)), "1", "end of the hierarchy"),
            "l": (np.array(CLOSURE_L), "1", "multipole"),
            "k": (SOURCE_K, "1/Mpc", "wave number of the source"),
            "k1": (k1, "1/Mpc", "wave number of one first-order mode"),
        },
    )


def table_one(settings: Settings, recombination: xr.Dataset) -> xr.Dataset:
    """The equal-time spectra of Table 1, with the paper's sources and with those of its section 5."""
    numerics = replace(settings.numerics, k_max=max(settings.numerics.k_max, TABLE_K))
    choices = {"all": NAMED_SOURCES["all"], "velocity_dipole": ("velocity_dipole",)}
    spectra = [
        equal_time_spectra(
            replace(settings, numerics=numerics, sources=groups),
            recombination,
            TABLE_K,
            TABLE_ETA,
            unit_power,
        )
        for groups in choices.values()
    ]
    axis = ("sources", list(choices), {"units": "1", "long_name": "source terms"})
    table = xr.concat(spectra, "sources", data_vars=["power"], compat="equals").assign_coords(sources=axis)
    return stamped(table, "equal_time", settings)
