"""The estimates that size a run, against the run."""

import pytest

from intrinsicb.quadrature.green import green_functions
from intrinsicb.settings.scales import estimated_scales
from intrinsicb.settings.size import BASE_MB, estimate
from support.checks import assert_within
from support.models import COSMOLOGIES, history_of, model, recombination_of


@pytest.mark.parametrize("name", COSMOLOGIES)
def test_the_estimated_scales_are_those_of_the_history(name):
    settings = model(cosmology=COSMOLOGIES[name])
    assert_within(estimated_scales(settings.cosmology), history_of(settings).scales, 0.02)


@pytest.mark.parametrize("keys", [{"numerics": {"n_a": 360}}, {"sources": "intrinsic", "precision": "fast"}], ids=str)
def test_the_estimate_covers_the_green_functions_without_dwarfing_them(keys):
    settings = model(keys)
    megabytes = green_functions(settings, recombination_of(settings)).nbytes / 1e6
    assert megabytes < estimate(settings)[0] - BASE_MB < 4 * megabytes
