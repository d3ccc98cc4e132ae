"""The compiled products against the plain formula, which skips nothing."""

import numpy as np

from intrinsicb.quadrature.assembly import NEGLIGIBLE, Sources
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.tools.interpolation import interpolate
from support.checks import assert_within_envelope


def test_the_sources_are_sums_of_products_of_interpolated_fields(paper, history):
    table, triangles = SourceTable(paper.settings), Triangles(0.05, np.array([0.04, 0.2]), np.array([0.012, 0.17]))
    fields = table.first_order(history, paper.transfer)
    one, two = (interpolate(paper.transfer.k.values, fields, side) for side in triangles[1:])
    component, i, j = table.index.T
    pairs, belongs = [one[:, i] * two[:, j], two[:, i] * one[:, j]], np.eye(len(table.components))[component]
    expected = np.einsum("mpot,otpn,pc->mtcn", table.angular_factors(triangles), pairs, belongs)
    assert_within_envelope(Sources(table, history, paper.transfer)(triangles), expected, 3 * NEGLIGIBLE, axis=(2, 3))
