"""The triangles and the multipoles that a telescope may ask for."""

import re

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.settings.survey import LAYER, chosen_triangles, measured_range, reach, triangle_warnings
from support.models import model


def seen(numerics=None, **telescope):
    return model(LAYER, telescope=telescope, numerics=numerics)


@pytest.mark.parametrize(
    ("triangle", "cause"),
    [
        ((100, 300, 401), "makes no triangle"),
        ((300, 29, 300), "below 30"),
        ((1000, 3000, 3500), "raise numerics.k_max"),
    ],
)
def test_a_triangle_that_cannot_be_computed_is_refused_with_its_cause(triangle, cause):
    with pytest.raises(ConfigError, match=rf"^telescope.triangles: {re.escape(str(triangle))} .*{cause}"):
        chosen_triangles(seen(triangles=[(100, 300, 350), triangle]))


@pytest.mark.parametrize("l", [3200, 4000, 5999])
def test_the_advice_for_a_long_side_works(l):
    with pytest.raises(ConfigError, match=r"^telescope\.l_max") as refusal:
        measured_range(seen(l_max=l))
    assert measured_range(seen({"k_max": str(refusal.value).split()[-1]}, l_max=l)) == (30, 2000, l)


def test_only_short_and_long_sides_are_warned_of():
    assert triangle_warnings(seen(triangles=[(100, 100, 100)])) == triangle_warnings(seen()) == []
    assert "(300, 99, 300)" in triangle_warnings(seen(triangles=[(100, 100, 100), (300, 99, 300)]))[0]
    assert "numerics.k_max" in triangle_warnings(seen(triangles=[(1000, 2800, 2800)]))[0]


def test_the_usual_triangles_are_those_within_reach_and_keep_their_numbers():
    small = seen({"k_max": 0.1})
    assert set(chosen_triangles(small)) < set(chosen_triangles(seen()))
    assert max(max(triangle) for *_, triangle in chosen_triangles(small)) == pytest.approx(reach(small), abs=20)
    with pytest.raises(ConfigError, match=r"give some.*numerics\.k_max"):
        chosen_triangles(seen({"k_max": 0.02}))


def test_the_range_ends_where_the_telescope_the_spectrum_or_the_grids_do():
    assert measured_range(seen()) == (30, 2000, 3000)
    assert measured_range(seen(l_min=2, l_max=300)) == (2, 300, 300)
    assert measured_range(coarse := seen({"k_max": 0.2})) == (30, reach(coarse), reach(coarse))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"l_min": 2000}, "telescope.l_min: 2000 is not below numerics.l_max"),
        ({"l_min": 80, "l_max": 80}, "telescope.l_min: 80 is not below telescope.l_max"),
        ({"noise": 0, "residual_lensing": 0}, "telescope.noise"),
    ],
)
def test_a_survey_that_measures_nothing_or_everything_is_refused(keys, message):
    with pytest.raises(ConfigError, match=message):
        measured_range(seen(**keys))
