"""The second-order multipoles of single triangles at given times, by the machinery of the fast method."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.green import Response, green_columns
from intrinsicb.second_order.components import HELICITIES, label, source_components
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.second_order.system import driven_column, driving_components, driving_rates
from intrinsicb.settings.keys import Settings
from intrinsicb.thermal.grids import TimeGrid
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State, variable
from intrinsicb.tools.interpolation import interpolate


def second_order_kernels(
    settings: Settings,
    history: History,
    transfer: xr.Dataset,
    triangles: Triangles,
    states: Sequence[State],
    eta: Array,
) -> Array:
    """The states per Phi(k1) Phi(k2) at the times eta, as (m, triangle, state, eta), for triangles with one k."""
    grid, columns = TimeGrid(history, settings.numerics, settings.is_intrinsic), green_columns(settings, history)
    every = source_components(settings.numerics.n_l, settings.is_intrinsic)
    driving = driving_components(every, [label(column) for column in columns])
    sources = Sources(SourceTable(settings, driving), history, transfer)(triangles)
    sigma = sources * driving_rates(history, driving, grid.eta)
    met = [columns.index(driven_column(c) or c) for c in driving]
    when = interpolate(grid.eta[2::3], np.eye(grid.eta.size)[2::3], eta)  # the ends of panels are the most accurate
    kernels = []
    for m, driven in zip(HELICITIES, sigma, strict=True):
        response = Response(settings, history, grid.panels, m, np.array([triangles.k]))
        green = response(0, [variable(*state) for state in states], when)[:, :, met]
        kernels.append(np.tensordot(driven, green, ((1, 2), (2, 3))))
    return np.array(kernels)
