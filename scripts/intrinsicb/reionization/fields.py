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

FROM_CAMB = ["delta_baryon", "v_newtonian_baryon", "Weyl", "H", "T_source", "pi_photon", "E_2"]
FIELDS = {
    "delta_b": "baryon density contrast, comoving",
    "v_b": "baryon velocity, Newtonian",
    "weyl": "Weyl potential",
    "v_photon": "photon velocity, Newtonian",
    "quadrupole": "Theta_2, the quadrupole of intensity and polarization that scatters",
    "e_quadrupole": "E quadrupole, scaled so that scattering drives it to Theta_2",
}
BATCH = 16  # wave numbers that stream together


def _photons(background: camb.CAMBdata, k: Array, eta: Array, late: Array, modes: dict[str, Array]) -> Array:
    """The last three FIELDS at the times `late`, from CAMB's sources at the times `eta`.

    CAMB's own multipoles serve only before reionization, since it switches them off later.
    """
    even = even_times(eta[0], eta[-1], np.diff(eta).min())
    rate, visibility = background.get_background_time_evolution(even, ["opacity", "visibility"], "array").T
    is_late, along = even >= late[0], Streaming(k, even)
    source = CubicSpline(eta, modes["T_source"], axis=1)(even)
    early = visibility * ~is_late * CubicSpline(eta, modes["pi_photon"] / 4 + 1.5 * modes["E_2"], axis=1)(even)

    e_to_e = 15 * along.j2 / along.x**2
    scattered_once = along.carry(source, along.j2) + POLARIZED_SHARE * along.carry(early, e_to_e)
    quadrupole = scattered_once + along.scattered_again(scattered_once, rate * is_late, POLARIZED_SHARE * e_to_e)
    e_quadrupole = along.carry(early + rate * is_late * quadrupole, e_to_e)
    # CAMB's source is integrated by parts, which leaves a boundary term in the dipole alone.
    velocity = 3 * along.carry(source, along.j1) - 0.75 * rate * is_late * quadrupole / k[:, None]
    return CubicSpline(even, np.array([velocity, quadrupole, e_quadrupole]) * rate / visibility, axis=2)(late)


def late_fields(settings: Settings, threads: int = 1) -> xr.Dataset:
    """FIELDS per unit curvature, from the onset of reionization to today. A velocity v stands for -i v k / |k|."""
    background, boost = reionized_background(settings), settings.reionization.field_boost
    k_damping = background.get_derived_params()["kd"]
    k = grids.field_wave_numbers(settings, background.tau0, k_damping)
    late = grids.late_times(background, boost).clip(max=background.tau0)
    eta = np.concatenate([grids.early_times(background, late[0], boost), late])
    with running_camb("late_fields", threads):
        modes = dict(
            zip(FROM_CAMB, np.moveaxis(background.get_time_evolution(k, eta, FROM_CAMB, None), 2, 0), strict=True)
        )

    def photons(batch: Array) -> Array:
        return _photons(background, k[batch], eta, late, {name: mode[batch] for name, mode in modes.items()})

    followed = np.flatnonzero(k <= grids.highest_photon_mode(background, boost))
    batches = np.array_split(followed, followed.size // BATCH)
    radiation = np.concatenate(for_each(photons, batches, threads, "late photons"), axis=1)
    matter = [
        modes["delta_baryon"],
        -modes["v_newtonian_baryon"] * modes["H"] / k[:, None],
        modes["Weyl"] / k[:, None] ** 2,
    ]
    tables = [*np.array(matter)[..., -late.size :], *np.pad(radiation, [(0, 0), (0, k.size - followed.size), (0, 0)])]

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
