"""The recombination stage: from cosmological parameters to x_e and the visibility function."""

from math import exp
from typing import Any

import numpy as np
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline, PchipInterpolator

from intrinsicb.errors import NumericalError
from intrinsicb.settings.keys import LOWEST_TABLE_Z, Settings, Table
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.background import MPC_IN_SECONDS, Background
from intrinsicb.thermal.perturbed import CAUSES, RESPONSES, linear_response
from intrinsicb.thermal.recfast import FUDGES, Conditions, Recfast
from intrinsicb.tools.arrays import Array

LOG_A = np.linspace(np.log(1e-9), 0.0, 4200)
SAHA_UNTIL = 9500.0  # K; less than 1e-4 of the helium is neutral
TOLERANCES = {"rtol": 1e-6, "atol": 1e-9, "first_step": 1e-5}


def _solve(atom: Recfast, background: Background, local: Conditions, start: int) -> Array:
    """The state (3, LOG_A) of the rate equations, which leave equilibrium at the index `start`."""
    n_hydrogen, t_photon = float(local.n_hydrogen[-1]), float(local.t_photon[-1])

    def derivative(log_a: float, state: Array) -> list[float]:
        a: Any = exp(log_a)
        expansion = float(background.hubble(a)) / a / MPC_IN_SECONDS
        return [rate / expansion for rate in atom.rates(state, Conditions(n_hydrogen / a**3, t_photon / a, expansion))]

    states = np.tile(np.log(local.t_photon), (3, 1))
    states[:2] = np.array(atom.saha(Conditions(*(value[start] for value in local))))[:2, None]
    # BDF from the first step: LSODA can fail to notice the stiffness of an equilibrium, and crawl for ever.
    solution = solve_ivp(derivative, (LOG_A[start], 0.0), states[:, start], "BDF", LOG_A[start:], **TOLERANCES)
    if not solution.success:
        raise NumericalError(f"recombination: the solver failed for this cosmology ({solution.message})")
    states[:, start:] = solution.y
    return states


def _from_table(table: Table, own: Array) -> Array:
    """The table's x_e on LOG_A. Beyond its ends our own history continues it without a jump."""
    z, x_e = map(np.array, table)
    used = z >= LOWEST_TABLE_Z
    log_a, log_x = -np.log1p(z[used])[::-1], np.log(x_e[used])[::-1]
    inside = np.clip(LOG_A, log_a[0], log_a[-1])
    return own * np.exp(PchipInterpolator(log_a, log_x)(inside) - np.interp(inside, LOG_A, np.log(own)))


def _integral(values: Array, x: Array) -> Array:
    return CubicSpline(x, values).antiderivative()(x)


def recombination_history(settings: Settings, table: Table | None = None) -> xr.Dataset:
    """x_e, conformal time, scattering rate, optical depth and visibility, without reionization.

    `table` is the content of the file `settings.recombination.table`.
    """
    if (table is None) != (settings.recombination.table is None):
        raise ValueError("a table of x_e comes with the setting that names it")
    background = Background(settings.cosmology)
    a = np.exp(LOG_A)
    hubble = background.hubble(a)
    atom = Recfast(background.helium_ratio, FUDGES[settings.recombination.version])
    local = Conditions(background.n_hydrogen / a**3, settings.cosmology.T_cmb / a, hubble / a / MPC_IN_SECONDS)
    start = int(np.argmax(local.t_photon < SAHA_UNTIL))
    states = _solve(atom, background, local, start)
    x_e = atom.free_electrons(states, local)
    if table is not None:
        x_e = _from_table(table, x_e)

    eta = 1 / hubble[0] + _integral(1 / hubble, LOG_A)
    rate = background.scattering_rate(a, x_e)
    depth = _integral((rate / hubble)[::-1], -LOG_A[::-1])[::-1]
    eta_rec = np.interp(-np.log(2), -depth, eta)
    sound_horizon = _integral(1 / (hubble * np.sqrt(3 * (1 + background.baryon_loading(a)))), LOG_A)
    variables = {
        "a": ("z", a, "1", "scale factor"),
        "x_e": ("z", x_e, "1", "free electrons per hydrogen nucleus"),
        "eta": ("z", eta, "Mpc", "conformal time"),
        "scattering_rate": ("z", rate, "1/Mpc", "Thomson scattering rate |kappa'|"),
        "optical_depth": ("z", depth, "1", "optical depth kappa to today"),
        "visibility": ("z", rate * np.exp(-depth), "1/Mpc", "visibility function"),
        "eta_0": ((), eta[-1], "Mpc", "conformal time today"),
        "eta_rec": ((), eta_rec, "Mpc", "median of the visibility function"),
        "sound_horizon": ((), np.interp(eta_rec, eta, sound_horizon), "Mpc", "sound horizon at eta_rec"),
    }
    coordinates = {"z": (np.expm1(-LOG_A) + 0.0, "1", "redshift")}
    if table is None:
        response = linear_response(atom, states, local, a * MPC_IN_SECONDS, start)
        variables |= {
            "T_m": ("z", np.exp(states[2]), "K", "matter temperature"),
            "linear_response": (
                ("z", "response", "cause"),
                response,
                "1/Mpc, or 1 for delta_x_e",
                "perturbed recombination",
            ),
        }
        coordinates |= {
            "response": (np.array(RESPONSES), "1", "what responds"),
            "cause": (np.array(CAUSES), "1", "what is perturbed"),
        }
    return make_dataset("recombination", settings, variables, coordinates).isel(z=slice(None, None, -1))
