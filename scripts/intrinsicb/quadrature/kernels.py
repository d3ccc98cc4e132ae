"""The second-order multipoles of single triangles at given times, by the machinery of the fast method."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.green import Response, driving_sources, green_columns
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.distortion import DISTORTION_TERMS
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.second_order.system import driving_rates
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
    distortion: bool = False,
) -> Array:
    """The states per Phi(k1) Phi(k2) at the times eta, as (m, triangle, state, eta), for triangles with one k."""
    grid = TimeGrid(history, settings.numerics, settings.is_intrinsic)
    columns = green_columns(settings, history, distortion)
    driven = driving_sources(settings, history, distortion)
    driving = list(driven)
    sources = Sources(SourceTable(settings, driving, DISTORTION_TERMS if distortion else None), history, transfer)(
        triangles
    )
    sigma = sources * driving_rates(history, driving, grid.eta)
    met = [columns.index(column) for column in driven.values()]
    when = interpolate(grid.eta[2::3], np.eye(grid.eta.size)[2::3], eta)  # the ends of panels are the most accurate
    kernels = []
    for m, driven in zip(HELICITIES, sigma, strict=True):
        response = Response(settings, history, grid.panels, m, np.array([triangles.k]), distortion)
        green = response(0, [variable(*state) for state in states], when)[:, :, met]
        kernels.append(np.tensordot(driven, green, ((1, 2), (2, 3))))
    return np.array(kernels)
