"""The stage of the late first-order fields: CAMB's matter, and the photons as the late electrons see them."""

import camb
import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from intrinsicb.reionization import grids
from intrinsicb.reionization.history import reionized_background, running_camb
from intrinsicb.reionization.streaming import POLARIZED_SHARE, Streaming, even_times
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each

FROM_CAMB = ["delta_baryon", "v_newtonian_baryon", "Weyl", "H", "etak", "delta_photon", "pi_photon", "E_2"]
FIELDS = {
    "delta_b": "baryon density contrast, comoving",
    "v_b": "baryon velocity, Newtonian",
    "weyl": "Weyl potential",
    "v_photon": "photon velocity, Newtonian",
    "quadrupole": "Theta_2, the quadrupole of intensity and polarization that scatters",
    "e_quadrupole": "E quadrupole, scaled so that scattering drives it to Theta_2",
}
BATCH = 16  # wave numbers that stream together


def _from_camb(background: camb.CAMBdata, k: Array, eta: Array) -> dict[str, Array]:
    """As (k, eta), in our variables. CAMB's own are those of the frame of the dark matter."""
    found = background.get_time_evolution(k, eta, FROM_CAMB, lAccuracyBoost=None)
    own, k = dict(zip(FROM_CAMB, np.moveaxis(found, 2, 0), strict=True)), k[:, None]
    weyl = own["Weyl"] / k**2
    return {
        "delta_b": own["delta_baryon"],
        "v_b": -own["v_newtonian_baryon"] * own["H"] / k,
        "weyl": weyl,
        "monopole": own["delta_photon"] / 4 - own["etak"] / k + 2 * weyl,  # Theta_0 + A, Newtonian
        "quadrupole": own["pi_photon"] / 4 + 1.5 * own["E_2"],
    }


def _radial(l: int, j: Array, below: Array, x: Array) -> Array:
    """What streaming makes of a monopole, a velocity and a scattered quadrupole, from j_l and j_(l-1)."""
    slope = below - (l + 1) * j / x
    curvature = -2 * slope / x - (1 - l * (l + 1) / x**2) * j
    return np.array([j, slope, (3 * curvature + j) / 4])


def _photons(background: camb.CAMBdata, k: Array, eta: Array, late: Array, modes: dict[str, Array]) -> Array:
    """The last three FIELDS at the times `late`, from CAMB's `modes` at the times `eta`.

    CAMB's own quadrupole serves only before reionization, since it is switched off later.
    """
    even = even_times(eta[0], eta[-1], np.diff(eta).min())
    rate, visibility = background.get_background_time_evolution(even, ["opacity", "visibility"], "array").T
    late_rate, seen, along = rate * (even >= late[0]), visibility / rate, Streaming(k, even)
    at = {name: CubicSpline(eta, modes[name], axis=1) for name in ("monopole", "v_b", "weyl", "quadrupole")}
    monopole = visibility * at["monopole"](even) + 2 * seen * at["weyl"](even, 1)
    doppler, early = visibility * at["v_b"](even), (rate - late_rate) * seen * at["quadrupole"](even)

    to_dipole = _radial(1, along.j1, np.sin(along.x) / along.x, along.x)
    to_quadrupole, e_to_e = _radial(2, along.j2, along.j1, along.x), 15 * along.j2 / along.x**2
    to_quadrupole[2] += POLARIZED_SHARE * e_to_e
    arriving = along.carry(np.array([monopole, doppler, early]), to_quadrupole).sum(axis=0)
    quadrupole = arriving + along.scattered_again(arriving, late_rate, to_quadrupole[2])
    scattered = early + late_rate * quadrupole
    velocity = 3 * along.carry(np.array([monopole, doppler, scattered]), to_dipole).sum(axis=0)
    return CubicSpline(even, np.array([velocity, quadrupole, along.carry(scattered, e_to_e)]) / seen, axis=2)(late)


def late_fields(settings: Settings, threads: int = 1) -> xr.Dataset:
    """FIELDS per unit curvature, from the onset of reionization to today. A velocity v stands for -i v k / |k|."""
    background, boost = reionized_background(settings), settings.reionization.field_boost
    k_damping = background.get_derived_params()["kd"]
    k = grids.field_wave_numbers(settings, background.tau0, k_damping)
    late = grids.late_times(background, boost).clip(max=background.tau0)
    eta = np.concatenate([grids.early_times(background, late[0], boost), late])
    with running_camb("late_fields", threads):
        modes = _from_camb(background, k, eta)

    def photons(batch: Array) -> Array:
        return _photons(background, k[batch], eta, late, {name: mode[batch] for name, mode in modes.items()})

    followed = np.flatnonzero(k <= grids.highest_photon_mode(background, boost))
    batches = np.array_split(followed, followed.size // BATCH)
    radiation = np.concatenate(for_each(photons, batches, threads, "late photons"), axis=1)
    tables = [modes[name][:, -late.size :] for name in ("delta_b", "v_b", "weyl")]
    tables += list(np.pad(radiation, [(0, 0), (0, k.size - followed.size), (0, 0)]))

    x_e, rate, visibility = background.get_background_time_evolution(late, ["x_e", "opacity", "visibility"], "array").T
    eta_star = background.tau_maxvis
    variables = {
        name: (("k", "eta"), table, "1", text) for (name, text), table in zip(FIELDS.items(), tables, strict=True)
    }
    return make_dataset(
        "late_fields",
        settings,
        variables
        | {
            "z": ("eta", background.redshift_at_conformal_time(late), "1", "redshift"),
            "x_e": ("eta", x_e, "1", "free electrons per hydrogen nucleus"),
            "scattering_rate": ("eta", rate, "1/Mpc", "Thomson scattering rate |kappa'|"),
            "optical_depth": ("eta", np.log(rate / visibility), "1", "optical depth kappa to today"),
            "z_re": ((), background.Params.Reion.redshift, "1", "middle of the reionization of hydrogen"),
            "eta_star": ((), eta_star, "Mpc", "peak of the visibility function"),
            "z_star": ((), background.redshift_at_conformal_time(eta_star), "1", "redshift at eta_star"),
            "k_damping": ((), k_damping, "1/Mpc", "wave number of photon diffusion at recombination"),
            "k_photon": ((), k[followed[-1]], "1/Mpc", "wave number above which the photons are dropped"),
        },
        {"k": (k, "1/Mpc", "wave number"), "eta": (late, "Mpc", "conformal time")},
    )
