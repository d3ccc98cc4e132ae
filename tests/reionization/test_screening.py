"""Screening and its cross term with lensing, against maps and against the sum over 3j symbols."""

import numpy as np
from camb.mathutils import threej
from hypothesis import given
from hypothesis import strategies as st
from scipy.fft import fft2, fftfreq, ifft2
from scipy.ndimage import map_coordinates

from intrinsicb.reionization.screening import screened_b_mode
from intrinsicb.reionization.spectrum import reionization_spectrum
from support.checks import assert_within, assert_within_envelope, seeded
from support.reionized import PLANCK, e_mode_of, power_of

PIXELS, SIDE, MAPS = 512, 0.4, 6  # the side in radians, so that the pixels reach l = 4000


@seeded
@given(st.integers(2, 12), st.integers(2, 12), st.integers(2, 12), st.integers(0, 1000))
def test_the_sum_over_3j_symbols(l_e, l_tau, l_max, seed):
    random = np.random.default_rng(seed)
    ee, (tau_tau, phi_tau) = random.random(l_e + 1), random.random((2, l_tau + 1))
    expected = np.zeros((2, l_max + 1))
    for l in range(2, l_max + 1):
        for l2 in range(2, l_e + 1):
            for l1, symbol in enumerate(threej(l2, l, -2, 2), abs(l - l2)):
                if l1 <= l_tau and (l + l1 + l2) % 2:
                    lensing = l * (l + 1) - l1 * (l1 + 1) - l2 * (l2 + 1)
                    weight = (2 * l1 + 1) * (2 * l2 + 1) / (4 * np.pi) * symbol**2 * ee[l2]
                    expected[:, l] += weight * tau_tau[l1], weight * lensing * phi_tau[l1]
    assert_within_envelope(screened_b_mode(ee, tau_tau, phi_tau, l_max), expected[:, 2:], 1e-11, axis=1)


def test_maps_that_are_screened_and_lensed_pixel_by_pixel():
    power, e_mode, c = power_of(PLANCK), e_mode_of(PLANCK).sel(ell=slice(2, 1200)), PLANCK.cosmology
    found = reionization_spectrum(PLANCK, power, e_mode)

    lx, ly = np.meshgrid(*2 * [2 * np.pi * fftfreq(PIXELS, SIDE / PIXELS)], indexing="ij")
    ell, spin = np.hypot(lx, ly), np.exp(2j * np.arctan2(ly, lx))
    ee = c.A_s * np.exp(-2 * c.tau_reio) * np.interp(ell, e_mode.ell, e_mode.cl_ee, 0, 0)
    tau_tau, phi_tau = (
        c.A_s * np.exp(np.interp(np.log(ell + 1e-9), np.log(power.ell), np.log(cl))) * (ell < 3000)
        for cl in (power.cl_tau_tau, power.cl_phi_tau)
    )
    random, per_pixel = np.random.default_rng(1), PIXELS**2 / SIDE

    def phases():
        """Of a real field. Fixed amplitudes spare most of the sample variance."""
        return np.exp(1j * np.angle(fft2(random.normal(size=ell.shape))))

    def b_mode(polarization):
        return fft2(ifft2(fft2(polarization) / spin).imag) / per_pixel

    measured = np.zeros((2, *ell.shape))
    for _ in range(MAPS):
        polarization, matter = ifft2(per_pixel * ee**0.5 * phases() * spin), per_pixel * phases()
        depth = ifft2(tau_tau**0.5 * matter).real
        # Just the part of the lensing potential that is correlated with the depth, and weakened to stay linear.
        potential = 0.1 * phi_tau / np.sqrt(tau_tau + (tau_tau == 0)) * matter
        deflected = np.indices(ell.shape) + ifft2(1j * np.array([lx, ly]) * potential).real * PIXELS / SIDE
        lensed = b_mode(map_coordinates(polarization, deflected, order=3, mode="grid-wrap")) / 0.1
        screened = b_mode(polarization * np.exp(-depth))
        measured += np.array([abs(screened) ** 2, 2 * (screened * lensed.conj()).real]) / MAPS

    expected = [
        np.interp(ell, found.ell, cl) for cl in (found.cl_bb_parts.sel(term="screening"), found.cl_bb_lensing_cross)
    ]
    for low, high in [(50, 400), (400, 700), (1400, 1800)]:  # the last lies past the cross term's zero
        band = (low < ell) & (ell < high)
        assert_within(measured[:, band].mean(axis=1), np.array(expected)[:, band].mean(axis=1), 0.03, what=f"l > {low}")
