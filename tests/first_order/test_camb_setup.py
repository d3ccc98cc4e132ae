"""The primordial spectra that CAMB is given."""

import numpy as np

from intrinsicb.first_order.camb_setup import camb_parameters
from intrinsicb.first_order.primordial import tilt
from support.checks import assert_within
from support.models import OTHER, model


def test_the_scalars_run_as_ours_do_and_the_tensors_stay_flat():
    settings, k = model(cosmology=OTHER | {"n_run": -0.05}), np.geomspace(1e-4, 10, 9)
    parameters, amplitude = camb_parameters(settings), settings.cosmology.A_s
    assert_within(parameters.scalar_power(k), amplitude * tilt(settings.cosmology, k), 1e-12)
    assert_within(parameters.tensor_power(k), amplitude, 1e-12)
