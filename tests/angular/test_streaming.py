"""Short free streaming, and its inverse on a lattice, against the radial functions (3.5)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.angular.streaming import as_lowest_multipole, lowest_multipole, streamed
from intrinsicb.settings.sampling import LATTICE_STEP, lattice_reach, streamed_multipoles
from support.checks import assert_within, seeded
from support.plain_hierarchy import Hierarchy

FIELDS = ("E", "B", "I")


@seeded
@given(m=st.sampled_from([1, 2]), x=st.floats(0, 20), source=st.tuples(st.sampled_from(FIELDS), st.integers(2, 6)))
def test_streaming_forward_gives_the_radial_functions_and_backward_undoes_it(m, x, source):
    ell = np.arange(1, 49)
    there = streamed(m, [source], np.array([x]), FIELDS, ell.size)[0, 0]
    expected = [RadialFunctions(field, ell[1:], m, [source])(np.array([x]))[0, 0] for field in FIELDS]
    assert_within(there[1:].T, expected, 1e-5, scale=1)
    states = [state for state in Hierarchy(m, ell.size).states if state[0] in FIELDS]
    back = streamed(m, states, np.array([-x]), FIELDS, ell.size)[:, 0, source[1] - 1, FIELDS.index(source[0])]
    assert_within(back @ [there[l - 1, FIELDS.index(field)] for field, l in states], 1, 1e-5)


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize(("n_l", "x"), [(4, 0.0), (4, -38.0), (4, -50.0), (18, -12.0)])
def test_a_sum_of_lowest_multipoles_looks_like_a_streamed_source_from_afar(m, n_l, x):
    l_top, far, ell = streamed_multipoles(abs(x), n_l), 300.0, [3, 40, 200, 245]
    reach, sources = int(lattice_reach(l_top, n_l) / LATTICE_STEP) + 1, [(f, l) for f in FIELDS for l in (2, n_l)]
    multipoles = streamed(m, sources, np.array([x]), FIELDS, l_top)[:, 0]
    sums = np.tensordot(multipoles, as_lowest_multipole(m, FIELDS, l_top, LATTICE_STEP, reach), 2)
    lattice, lowest = far + LATTICE_STEP * np.arange(-reach, reach + 1), [(f, lowest_multipole(f, m)) for f in FIELDS]
    for seen in FIELDS:
        found = np.tensordot(sums, RadialFunctions(seen, ell, m, lowest)(lattice), 2)
        expected = RadialFunctions(seen, ell, m, sources)(np.array([far + x]))[0]
        assert_within(found, expected, 2e-4, scale=np.abs(expected).max())
