"""The second-order kernel today, and the three-point function (3.17) to (3.19)."""

from itertools import product

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

from intrinsicb.first_order.today import multipoles_today
from intrinsicb.products.three_point import Kernel, three_point_function
from intrinsicb.settings.keys import SPECTRA
from support.camb_runs import potential_per_curvature
from support.checks import assert_spectra_within, assert_within, assert_within_envelope
from support.direct_solution import TRIANGLES, triangle_today
from support.models import model, spectrum_of, stages_of
from support.on_the_sphere import scalar_mode, side_directions, stokes_multipole


def power(cosmology, k):
    """P_Phi for n_s = 1."""
    return 2 * np.pi**2 * cosmology.A_s * potential_per_curvature(cosmology) ** 2 / k**3


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("triangle", TRIANGLES, ids=str)
def test_the_kernel_is_the_direct_solution_of_a_long_hierarchy(paper, history, triangle, m):
    k, k1, k2 = triangle
    ell = np.linspace(2, k * history.eta_0, 40, dtype=int)
    found = Kernel(*paper[:3], np.array([k]))(ell, 0, np.array([k1]), np.array([k2]))[:, m - 1, 0]
    today = triangle_today(triangle, m)
    for field, row in zip("IEB", found, strict=True):
        assert_within_envelope(row, [today[field, l] for l in ell], 1e-3, what=field)


@pytest.mark.parametrize("m", [1, 2])
def test_exchanging_the_sides_turns_the_kernel_by_pi(paper, m):
    kernel, ell = Kernel(*paper[:3], np.array([0.02])), [10, 200, 270]
    k1, k2 = np.array([0.015, 0.03, 0.1]), np.array([0.008, 0.03, 0.11])
    exchanged, direct = (kernel(ell, 0, *sides)[:, m - 1] for sides in ((k2, k1), (k1, k2)))
    assert_within_envelope(exchanged, (-1) ** m * direct, 1e-5, axis=(1, 2))


@pytest.mark.parametrize("m", [1, 2])
def test_the_kernel_of_a_flat_triangle_vanishes_as_its_height_to_the_power_m(paper, m):
    """Two scalar modes along the axis make no vector and no tensor."""
    excess = np.array([0, 1e-10, 4e-10])
    flat, low, twice = Kernel(*paper[:3], np.array([2**-5]))([400], 0, 3 * 2**-7 + excess, np.full(3, 2**-7))[
        :, m - 1
    ].swapaxes(0, 1)
    assert_within(twice, 2**m * low, 1e-3)
    assert_within(flat, 0, 1e-6, scale=low)


def convolution_nodes(k, k_max):
    """(k1, k2, d^3k2 / (2 pi)^3) over k2 <= k1 <= k_max, by Gauss rules in k2 and the cosine of its angle."""
    (x, w), edges = leggauss(8), np.sort([0, k / 2, min(2 * k, k_max), k_max - k, k_max])
    half = np.diff(edges)[:, None] / 2
    k2, d_k2 = (edges[:-1, None] + half * (x + 1)).reshape(-1, 1), (half * w).reshape(-1, 1)
    low, high = np.maximum((k**2 + k2**2 - k_max**2) / (2 * k * k2), -1), np.minimum(k / (2 * k2), 1)
    k1 = np.sqrt(k**2 + k2**2 - 2 * k * k2 * (low + (high - low) * (x + 1) / 2))
    return k1.ravel(), np.repeat(k2, x.size), (k2**2 * d_k2 * (high - low) * w / (8 * np.pi**2)).ravel()


def test_the_square_of_the_kernel_integrates_to_the_spectra(history):
    """(2.15) and (3.16) term by term, for all four spectra. TE has CAMB's sign."""
    numerics = {"l_max": 200, "k_max": 0.025, "n_k": 20, "n_a": 60, "triangle_boost": 2, "l_boost": 3}
    settings = model(numerics=numerics, spectra=list(SPECTRA))
    k_max, ell = settings.numerics.k_max, np.array([5, 40, 200])
    count = round(k_max * history.eta_0 / 2)
    k = (np.arange(count) + 0.5) * k_max / count
    kernel, sums = Kernel(*stages_of(settings)[:3], k), np.zeros((3, 3, 2, ell.size))
    for i, side in enumerate(k):
        k1, k2, volume = convolution_nodes(side, k_max)
        weights = 2 * 2 * volume * power(settings.cosmology, k1) * power(settings.cosmology, k2)
        values = kernel(ell, i, k1, k2).swapaxes(0, 1)
        sums += side**2 * k_max / count * np.einsum("t,matl,mbtl->abml", weights, values, values)
    sums *= 2 / 16 * 2 / np.pi / (2 * ell + 1) ** 2
    expected = {"TT": sums[0, 0], "EE": sums[1, 1], "BB": sums[2, 2], "TE": -sums[0, 1]}
    spectra = spectrum_of(settings).sel(ell=ell)
    assert_spectra_within({name: spectra[f"cl_{name.lower()}"] for name in SPECTRA}, expected, 3e-3)


@pytest.mark.parametrize(("ell", "helicities"), [((120, 4, 7), (1, -2)), ((131, 5, 3), (0, -1))], ids=str)
def test_the_three_point_function_is_equation_3_19(paper, history, ell, helicities):
    """The kernel comes from direct integration, and the legs are turned to -k1 and -k2 on the sphere."""
    k, *sides = triangle = TRIANGLES[0]
    settings = model(three_point={"ell": ell, "m": helicities, "k": k})
    found = three_point_function(settings, paper.recombination, paper.transfer, 1, *np.array(sides)[:, None])

    t, e = multipoles_today(history, settings.numerics, np.array(sides), ell[1:])
    legs = []
    for n, (direction, l, m) in enumerate(zip(side_directions(*triangle), ell[1:], helicities, strict=True)):
        sky = scalar_mode(-direction, {l: t[n, n]}, {l: e[n, n]})
        legs.append({"T": stokes_multipole(sky, "I", l, m), "E": stokes_multipole(sky, "E", l, m)})
    contractions = 2 * power(settings.cosmology, np.array(sides)).prod()
    ratios = [
        found.three_point.sel(fields=x + y + z, m=m).item()
        / (contractions * triangle_today(triangle, m)[x.replace("T", "I"), ell[0]] * legs[0][y] * legs[1][z])
        for x, y, z, m in product("TEB", "TE", "TE", (1, 2))
    ]
    assert_within(ratios, 1, 5e-3)


def test_the_three_point_function_is_symmetric_in_its_legs_and_screened_on_each(paper):
    def correlator(ell, m, **cosmology):
        settings = model(cosmology=cosmology, three_point={"ell": ell, "m": m, "k": 0.004, "n_side": 8})
        return three_point_function(settings, paper.recombination, paper.transfer).three_point

    one, other = correlator((50, 30, 21), (-2, 1)), correlator((50, 21, 30), (1, -2), tau_reio=0.1)
    swapped = other.sel(fields=[x + z + y for x, y, z in one.fields.values]).values.swapaxes(2, 3)
    turned = (-1.0) ** (one.m - 2 + 1) * one  # by pi about k, which puts k2 at azimuth 0
    assert_within_envelope(swapped, np.exp(-0.3) * turned.transpose(*one.dims), 1e-5, axis=(2, 3))
