"""The flat sky against the full one."""

from dataclasses import replace

import numpy as np

from intrinsicb.quadrature.projection import k_integrals
from intrinsicb.second_order.normalisation import angular_weight
from intrinsicb.telescope.flat_sky import flat_projection
from intrinsicb.telescope.helicities import emitted_covariance
from intrinsicb.telescope.quadrupole import stored_quadrupoles
from intrinsicb.thermal.history import History
from support.checks import assert_within
from support.observing import telescope_stages


def test_the_flat_sky_is_the_full_sky_helicity_by_helicity():
    run = telescope_stages()
    settings = replace(run.settings, numerics=replace(run.settings.numerics, n_l=6))
    history, k, ell = History(run.recombination), run.quadrupole.k.values, np.array([100, 300, 700, 1200])
    for helicities, scattering in (((1, 2), list(stored_quadrupoles(run.quadrupole))), ((3, 4), k.size * [None])):
        covariance = emitted_covariance(settings, history, run.transfer, helicities, [*zip(k, scattering, strict=True)])
        covariance = covariance.only(slice(2))  # the part D
        full = angular_weight(settings.cosmology, ell) * k_integrals(settings, history, covariance, ell, 1)[0]
        flat = flat_projection(history, settings.numerics, covariance, ell) / 4**2
        assert_within(flat, full, 0.02, what=f"m = {helicities}")
        assert_within(flat.sum(axis=0), full.sum(axis=0), 0.01, what="their sum")
