"""The collocation solver and its compiled block LU, against dense algebra and exact solutions."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from intrinsicb.tools.forms import Form, variable
from intrinsicb.tools.radau import AdjointSystem, LinearSystem, Panels
from support.checks import seeded

S6 = 6**0.5
TABLEAU = np.array(  # Radau IIA; Hairer and Wanner, Solving Ordinary Differential Equations II
    [
        [(88 - 7 * S6) / 360, (296 - 169 * S6) / 1800, (-2 + 3 * S6) / 225],
        [(296 + 169 * S6) / 1800, (88 + 7 * S6) / 360, (-2 - 3 * S6) / 225],
        [(16 - S6) / 36, (16 + S6) / 36, 1 / 9],
    ]
)


def dense_stages(matrices, h, start, forcing):
    """Y_i = start + h sum_j a_ij (A_j Y_j + s_j), as (stage, state)."""
    blocks = np.block([[a * matrix for a, matrix in zip(row, matrices, strict=True)] for row in TABLEAU])
    known = start + h * TABLEAU @ forcing
    return np.linalg.solve(np.eye(known.size) - h * blocks, known.ravel()).reshape(known.shape)


@seeded
@given(size=st.integers(1, 9), fill=st.floats(0, 1), stiffness=st.floats(0, 1e6), seed=st.integers(0, 999))
def test_sparse_steps_equal_dense_collocation(size, fill, stiffness, seed):
    random = np.random.default_rng(seed)
    panels = Panels(np.cumsum(random.uniform(0.05, 0.3, 4)))
    present = (random.random((size, size)) < fill) | np.eye(size, dtype=bool)
    matrices = present * random.normal(size=(9, size, size)) - stiffness * np.diag(random.random(size) ** 8)
    states = [("y", size - i) for i in range(size)]
    equations = {
        state: Form({states[j]: matrices[:, i, j] for j in np.flatnonzero(present[i])})
        for i, state in enumerate(states)
    }
    system = LinearSystem(equations, panels, 1)
    assert system.states == states

    start, sources, weights = (random.normal(size=shape) for shape in (size, (9, size), (2, 9)))
    marched, forced = system.solve(0, dict(zip(states, start, strict=True))), [np.zeros(size)]
    for n, h in enumerate(panels.widths):
        nodes = slice(3 * n, 3 * n + 3)
        assert_allclose(
            marched[n + 1], dense_stages(matrices[nodes], h, marched[n], np.zeros((3, size)))[-1], atol=1e-9
        )
        forced += list(dense_stages(matrices[nodes], h, forced[-1], sources[nodes]))
    assert_allclose(marched[0], start)
    each = [variable(*state) for state in states]
    sensitivity = AdjointSystem(equations, panels, 1).sensitivity(0, each, weights, each)
    assert_allclose(np.tensordot(sensitivity, sources.T, 2).T, weights @ forced[1:], atol=1e-9)


def test_the_solver_has_order_five():
    def error(steps):
        panels, x, y = Panels(np.linspace(0, 2, steps + 1)), variable("x"), variable("y")
        equations = {("x", 0): -2 * panels.nodes * y, ("y", 0): 2 * panels.nodes * x}
        end = LinearSystem(equations, panels, 1).solve(0, {("x", 0): 1.0})[-1]
        return np.hypot(*(end - [np.cos(4), np.sin(4)]))

    assert_allclose(np.log2(error(40) / error(80)), 5, atol=0.1)


def test_the_nodes_integrate_quartics_exactly():
    panels = Panels(np.array([0.0, 0.3, 1.1, 2.0]))
    assert_allclose(panels.weights @ panels.nodes**4, 2**5 / 5)
