"""The projection, by routes that have no triangles and no Bessel functions of high order."""

from dataclasses import replace

import camb
import numpy as np
from scipy.integrate import simpson
from scipy.interpolate import CubicSpline
from scipy.special import eval_jacobi, spherical_jn

from intrinsicb.reionization.power import late_power
from support.checks import assert_within
from support.reionized import PLANCK, fields_of, power_of, primordial, reionized_camb_for


def velocity_correlations(k, power):
    """Of a potential flow, along and across the separation r, as splines in r."""
    r = np.concatenate([[1e-3], np.geomspace(0.3, 3e4, 250)])
    fine = np.geomspace(k[0], k[-1], 6000)
    x = np.outer(r, fine)
    weight = CubicSpline(np.log(k), power)(np.log(fine)) * np.exp(-((x / 150) ** 4))  # beyond, it only oscillates
    j0, j1_over_x = np.sinc(x / np.pi), spherical_jn(1, x) / x
    return (CubicSpline(r, np.trapezoid(weight * radial, np.log(fine))) for radial in (j0 - 2 * j1_over_x, j1_over_x))


def kinetic_in_real_space(eta, window, along, across, ell):
    """Q + iU = -(1/10) of the integral of window (m.v)^2. Its correlations are squares of those of v."""
    t, weights = np.polynomial.legendre.leggauss(160)
    theta = np.pi * ((1 + t) / 2) ** 3
    solid = weights * 1.5 * np.pi * ((1 + t) / 2) ** 2 * np.sin(theta)
    depth, at = eta[-1] - eta[0], CubicSpline(eta[-1] - eta[::-1], window[::-1])
    far = depth * np.linspace(0, 1, 200)[1:, None] ** 1.5
    near = far - 20 * np.sinh(np.arcsinh(far / 20) * np.linspace(0, 1, 41))
    plus_minus = []
    for angle in theta:
        r = np.sqrt((far - near) ** 2 + 4 * far * near * np.sin(angle / 2) ** 2)
        yy = across(r)
        xx = yy * np.cos(angle) + (along(r) - yy) * far * near * np.sin(angle) ** 2 / r**2
        inner = -simpson(at(far) * at(near) * np.array([xx + yy, xx - yy]) ** 2, near[None])
        plus_minus.append(2 * (2 / 100) * np.trapezoid(inner, far[:, 0]))  # both orders of the two shells
    plus, minus = np.array(plus_minus).T
    l, mu = ell[:, None], np.cos(theta)
    same, opposite = (1 + mu) ** 2 * eval_jacobi(l - 2, 0, 4, mu), (1 - mu) ** 2 * eval_jacobi(l - 2, 4, 0, mu)
    return np.pi / 4 * (plus * same - minus * opposite) @ solid


def test_the_kinetic_term_in_real_space():
    """With the photons at rest, and a flow of one shape at all times. Above l_exact this tests Limber's form too."""
    settings = replace(PLANCK, reionization=replace(PLANCK.reionization, l_exact=60, projection_boost=0.7))
    fields = fields_of(PLANCK)
    shape, growth = fields.v_b[:, -1].drop_vars("eta"), fields.v_b[150].drop_vars("k") / float(fields.v_b[150, -1])
    found = late_power(settings, fields.assign(v_b=shape * growth, v_photon=0 * fields.v_photon))
    found = found.cl_bb.sel(term="kinetic", other_term="kinetic", ell=slice(2, 110))

    power = primordial(PLANCK, fields.k.values) / PLANCK.cosmology.A_s * shape.values**2
    window = (fields.scattering_rate * np.exp(-fields.optical_depth) * growth**2).values
    correlations = velocity_correlations(fields.k.values, power)
    expected = kinetic_in_real_space(fields.eta.values, window, *correlations, found.ell.values)
    assert_within(found.sel(ell=slice(2, 60)), expected[found.ell <= 60], 3e-3, what="exact")
    assert_within(found, expected, 6e-3, what="continued")


def test_the_density_terms_follow_cambs_power_spectra():
    """Limber's textbook forms, with Hu's 3/100 for scattering, on spectra that CAMB interpolates itself."""
    fields, found = fields_of(PLANCK), power_of(PLANCK).sel(ell=[400, 1000, 3000], method="nearest")
    parameters = reionized_camb_for(PLANCK, WantCls=False)
    parameters.set_matter_power(redshifts=np.geomspace(13, 1, 20) - 1, kmax=4.0, k_per_logint=15, silent=True)
    results, background = camb.get_results(parameters), camb.get_background(reionized_camb_for(PLANCK))
    z = np.linspace(0, 3.3, 600)[1:] ** 2
    chi, history = results.comoving_radial_distance(z), background.get_background_redshift_evolution(z)
    k = (found.ell.values[:, None] + 0.5) / chi

    def limber(weight, other):
        power = results.get_matter_power_interpolator(False, "delta_baryon", other, False, False, extrap_kmax=200)
        return np.trapezoid(weight * power.P(z, k, grid=False) * (k < 200) / chi**2, chi) / PLANCK.cosmology.A_s

    assert_within(found.cl_tau_tau, limber(history["opacity"] ** 2, "delta_baryon"), 5e-3, what="tau tau")
    lensing = -2 * (1 / chi - 1 / (results.tau0 - results.tau_maxvis))
    assert_within(found.cl_phi_tau, limber(history["opacity"] * lensing / k**2, "Weyl"), 5e-3, what="phi tau")
    weight = primordial(PLANCK, fields.k) / PLANCK.cosmology.A_s
    variance = np.interp(
        z, fields.z[::-1], 5 * np.trapezoid(weight * fields.quadrupole**2, np.log(fields.k), axis=0)[::-1]
    )
    expected = limber(3 / 100 * history["visibility"] ** 2 * variance, "delta_baryon")
    assert_within(found.cl_bb.sel(term="scattering", other_term="scattering"), expected, 5e-3, what="scattering")
