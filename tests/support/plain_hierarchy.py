"""The photon and electron equations as one matrix, written from Hu and White 1997 (astro-ph/9702170).

Their B is minus that of BFK. Nothing here comes from the package but the rates of the `history` passed in.
"""

from math import sqrt

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import expm_multiply


class Hierarchy:
    """The multipoles of helicity m up to l_max, and the electron velocity."""

    def __init__(self, m, l_max):
        self.m = m
        self.states = [(f, l) for l in range(m, l_max + 1) for f in "IEB" if f == "I" or l >= 2]
        self.states.append(("v_e", 1))
        self.index = {state: i for i, state in enumerate(self.states)}
        self.streaming = self._matrix(self._streaming())

    def _streaming(self):
        m = self.m
        for field, l in self.states[:-1]:
            s = 0 if field == "I" else 2
            below, above = (sqrt((n**2 - m**2) * (n**2 - s**2)) / max(n, 1) for n in (l, l + 1))
            yield (field, l), (field, l - 1), below / (2 * l - 1)
            yield (field, l), (field, l + 1), -above / (2 * l + 3)
            if s:
                other, sign = ("B", 1) if field == "E" else ("E", -1)
                yield (field, l), (other, l), sign * 2 * m / (l * (l + 1))

    def _matrix(self, entries):
        matrix = sparse.lil_array((len(self.states),) * 2)
        for row, column, value in entries:
            if row in self.index and column in self.index:
                matrix[self.index[row], self.index[column]] += value
        return matrix.tocsr()

    def vector(self, values):
        """The state with the given entries. Those that do not exist at this helicity are dropped."""
        return np.array([values.get(state, 0.0) for state in self.states])

    def stream(self, state, x):
        """The state after free streaming for x = k Delta eta."""
        return expm_multiply(x * self.streaming, state)

    def integrate(self, history, k, times, start=None, sources=None):
        """The states (time, state), from `start` at times[0].

        `sources(eta)` holds the curly brackets of BFK (2.18) to (2.21), without their linear terms.
        """
        i2, e2, i1, v = ("I", 2), ("E", 2), ("I", 1), ("v_e", 1)
        shares = {i2: 1, e2: -sqrt(6)}
        scattering = [(state, state, -1) for state in self.states[:-1]] + [(i1, v, 4)]
        scattering += [(a, b, shares[a] * shares[b] / 10) for a in shares for b in shares]
        parts = [scattering, [(v, v, -1)], [(v, v, -1), (v, i1, 1 / 4)]]
        scatter, expand, drag = (self._matrix(part).toarray() for part in parts)
        stream = k * self.streaming.toarray()

        def jacobian(eta, y):
            rate, hubble, loading = history.rates(eta)
            return stream + rate * scatter + hubble * expand + rate / loading * drag

        def derivative(eta, y):
            rate, hubble, loading = history.rates(eta)
            driven = np.zeros(y.size) if sources is None else rate * sources(eta)
            driven[-1] /= -4 * loading
            return stream @ y + rate * (scatter @ y + drag @ y / loading) + hubble * (expand @ y) + driven

        start = np.zeros(len(self.states)) if start is None else start
        span = (times[0], times[-1])
        solution = solve_ivp(derivative, span, start, "BDF", times, jac=jacobian, rtol=1e-6, atol=1e-9)
        assert solution.success
        return solution.y.T
