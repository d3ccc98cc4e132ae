"""The coefficients of products of multipoles, against Racah's formula and BFK (A.10)."""

from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from intrinsicb.angular.products import D_MINUS, D_PLUS, D_ZERO, MAKES_B, MAKES_E, clebsch_gordan_table
from intrinsicb.angular.radial import clebsch_gordan
from support.checks import seeded


@seeded
@given(l1=st.integers(2, 41), l2=st.integers(0, 41), m=st.sampled_from([1, 2]))
def test_the_table_is_racahs_formula_up_to_the_highest_source_multipole(l1, l2, m):
    found = clebsch_gordan_table(l1, l2, m)[:41, l1 + m]
    assert_allclose(found, [clebsch_gordan(l1, l2, l, m) for l in range(found.size)], atol=1e-11)


@seeded
@given(l=st.integers(3, 30), m=st.sampled_from([1, 2]))
def test_a_dipole_times_e_has_the_couplings_of_the_paper(l, m):
    for general, special, sign in ((MAKES_E, D_MINUS, 1), (MAKES_E, D_PLUS, -1), (MAKES_B, D_ZERO, 1)):
        place = l, m, 1, l + special.step
        assert_allclose(general.coefficients(*place), sign * special.coefficients(*place), atol=1e-13)
