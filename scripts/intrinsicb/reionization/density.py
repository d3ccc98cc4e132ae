"""The spectra that are linear in the power of the electrons' density, in Limber's form."""

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_trapezoid

from intrinsicb.first_order.primordial import tilt
from intrinsicb.reionization.projection import limber
from intrinsicb.settings.keys import Cosmology
from intrinsicb.tools.arrays import Array

SCATTERED_SHARE = 3 / 100  # of the modulated quadrupole's power, which goes into the B mode (Hu 2000)


def shells_of(cosmology: Cosmology, fields: xr.Dataset) -> xr.Dataset:
    """What `density_spectra` needs to know of each time, and the linear matter there, for A_s = 1."""
    k, eta, rate = fields.k.values, fields.eta.values, fields.scattering_rate.values
    variance, correlation = (
        5 * np.einsum("k,kn,kn->n", tilt(cosmology, k) * np.gradient(np.log(k)), fields.quadrupole, other)
        for other in (fields.quadrupole, fields.e_quadrupole)
    )
    # The polarization that arrives at an electron is screened too. It is correlated with what that electron
    # scatters, and its own variance, less that left by recombination, grows by the same correlation.
    seen = np.exp(-2 * fields.optical_depth.values)
    arriving = cumulative_trapezoid(2 * rate * seen * correlation, eta, initial=0)
    weights = {
        "scattered": (seen * variance, "variance of the quadrupole, as much as is seen today"),
        "screened": (arriving - 2 * seen * correlation, "its change by screening the polarization made late"),
    }
    return fields[["delta_b", "weyl", "z", "x_e", "scattering_rate", "eta_star"]].assign(
        {name: ("eta", values, {"units": "1", "long_name": text}) for name, (values, text) in weights.items()}
    )


def linear_powers(cosmology: Cosmology, k: Array, delta_b: Array, weyl: Array) -> tuple[Array, Array]:
    """Of the baryons' density, and of it with the Weyl potential, as (k, eta) and for A_s = 1."""
    primordial = (2 * np.pi**2 * tilt(cosmology, k) / k**3)[:, None]
    return primordial * delta_b**2, primordial * delta_b * weyl


def density_spectra(shells: xr.Dataset, k: Array, power: Array, with_weyl: Array, ell: Array) -> dict[str, Array]:
    """For electrons with this power and this cross power with the Weyl potential, both as (k, eta)."""
    eta, rate = shells.eta.values, shells.scattering_rate.values
    weights = [SCATTERED_SHARE * shells.scattered.values, SCATTERED_SHARE * shells.screened.values, 1]
    powers = [weight * rate**2 * power for weight in weights]
    # The lensing kernel 1 / chi - 1 / chi_*, in which 1 / chi is k / (l + 1/2).
    powers += [-2 * rate * with_weyl * k[:, None], -2 * rate * with_weyl / (eta[-1] - float(shells.eta_star))]
    scattering, late_screening, tau_tau, near, far = limber(k, eta, np.stack(powers, axis=-1), ell).T
    phi_tau = near / (ell + 0.5) - far
    return {"scattering": scattering, "late_screening": late_screening, "tau_tau": tau_tau, "phi_tau": phi_tau}
