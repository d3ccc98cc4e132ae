"""The closing relations of BFK section 4.4."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import spherical_jn

from intrinsicb.angular.closing import closing_relations, intensity_closure
from intrinsicb.paper.illustrations import CLOSURE_L, closure_comparison
from support.checks import assert_within, assert_within_envelope
from support.models import model, spectrum_of
from support.plain_hierarchy import Hierarchy


@pytest.mark.parametrize("m", [0, 1, 2])
@pytest.mark.parametrize("l_cut", [5, 9, 16])
def test_closing_relations_are_exact_for_streaming_from_the_lowest_multipoles(m, l_cut):
    hierarchy = Hierarchy(m, 90)
    start = hierarchy.vector({("I", m): 0.7, ("I", m + 1): -1.3, ("E", 2): 0.9, ("B", 2): 0.4 * (m > 0)})
    found, expected = [], []
    for x in (4.0, 11.0, 37.0):
        streamed = dict(zip(hierarchy.states, hierarchy.stream(start, x), strict=True))
        for field in "IEB" if m else "IE":
            form = closing_relations(m, np.array([x]))(field, l_cut)
            found.append(sum(h[0] * streamed[state] for state, h in form.coefficients.items()))
            expected.append(streamed[field, l_cut])
    assert_within(found, expected, 1e-8)


def test_the_scalar_closing_relation_is_equation_4_8():
    x = np.linspace(0.5, 60, 200)
    j6, j7, j8, j9, j10 = (spherical_jn(l, x) for l in range(6, 11))
    below = 17 * j8 * (-7 * j6 + 8 * j8) + 15 * j7 * (8 * j7 - 9 * j9)
    h8 = (19 * j9 * (-7 * j6 + 8 * j8) + 15 * j7 * (9 * j8 - 10 * j10)) / below
    h7 = (19 * j9 * (8 * j7 - 9 * j9) + 17 * j8 * (-9 * j8 + 10 * j10)) / below
    assert_within_envelope(intensity_closure(9, 0, x), [h8, h7], 1e-11)


@pytest.mark.parametrize("m", [0, 1, 2])
@pytest.mark.parametrize("l_cut", [5, 9, 150])
def test_closing_relations_vanish_smoothly_at_small_argument(m, l_cut):
    """Each multipole is then of order x times the one below it."""
    x = np.array([-3.0, 0.0, 1e-200, 1e-12, 1e-6, 1e-3])
    for field in "IEB" if m else "IE":
        for h in closing_relations(m, x)(field, l_cut).coefficients.values():
            assert (np.abs(h) <= np.clip(x, 1e-29, None)).all()
        leading = closing_relations(m, x)(field, l_cut).coefficients[field, l_cut - 1]
        assert_allclose(leading[3:] / x[3:], leading[-1] / x[-1], rtol=1e-5)


def test_closing_relations_beat_truncation_in_figure_4(history):
    curves = closure_comparison(model(), history, np.linspace(history.eta_ini, 500, 500))
    closed, truncated = (
        np.abs(curves[name] - curves["long_hierarchy"]).max(axis=1) for name in ("closing_relations", "truncation")
    )
    print(f"l = {CLOSURE_L}: errors {closed} closed, {truncated} truncated")
    assert (closed < truncated / 3).all()


@pytest.mark.parametrize("closure", ["closing_relations", "truncation"])
def test_the_spectrum_does_not_depend_on_the_closure(closure):
    coarse = {"numerics": {"n_a": 72, "n_k": 14, "triangle_boost": 0.4, "solver_boost": 0.5, "k_max": 0.2}}
    found, long = (spectrum_of(model(coarse, numerics={"closure": c})) for c in (closure, "long_hierarchy"))
    assert_within(found.cl_bb, long.cl_bb, 1e-3)
