"""The second-order multipoles of one triangle, with no Green functions and no line of sight."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.second_order.components import SLIP
from intrinsicb.second_order.sources import SourceTable, Triangles
from support.models import history_of, model, recombination_of, with_numerics
from support.plain_hierarchy import Hierarchy

TRIANGLES = [(0.01, 0.05, 0.046), (0.05, 0.047, 0.012)]  # (k, k1, k2)
L_MAX = 24


@cache
def _finely_sampled_sources():
    settings = with_numerics(model(), n_a=450, n_k=18, k_max=0.06)
    transfer = transfer_functions(settings, recombination_of(settings))
    return transfer.eta.values, Sources(SourceTable(settings), history_of(settings), transfer)


@cache
def integrate_triangle(triangle, m):
    """The hierarchy, and its state as a function of time from eta_ini to eta_fs, in the paper's model."""
    (k, k1, k2), hierarchy, history = triangle, Hierarchy(m, L_MAX), history_of(model())
    eta, sources = _finely_sampled_sources()
    values = sources(Triangles(k, np.array([k1]), np.array([k2])))[m - 1, 0].T.astype(float)
    brackets = []
    for row in values:
        named = dict(zip(sources.table.components, row, strict=True))
        brackets.append(hierarchy.vector(named | {("v_e", 1): named["I", 1] - named[SLIP]}))
    times = np.array([history.eta_ini, *eta])
    states = hierarchy.integrate(history, k, times, sources=CubicSpline(eta, brackets))
    return hierarchy, CubicSpline(times, states)


@cache
def triangle_today(triangle, m):
    """{(field, l): value} today. After eta_fs the photons stream, and those that scatter are lost."""
    history, eta_fs = history_of(model()), model().numerics.eta_fs
    short, solution = integrate_triangle(triangle, m)
    x = triangle[0] * (history.eta_0 - eta_fs)
    long = Hierarchy(m, round(1.1 * x) + 2 * L_MAX)
    start = long.vector(dict(zip(short.states, solution(eta_fs), strict=True)))
    return dict(zip(long.states, np.exp(-history.optical_depth(eta_fs)) * long.stream(start, x), strict=True))
