"""C_l^BB split by groups of source terms."""

from dataclasses import replace

import numpy as np
import pytest

from intrinsicb.products.groups import split_by_group
from intrinsicb.settings.keys import NAMED_SOURCES
from support.checks import assert_within
from support.models import SMALL, model, spectrum_of, stages_of

COMPLETE = model(SMALL, sources="complete_collision")


@pytest.fixture(scope="module")
def split():
    return split_by_group(*stages_of(COMPLETE))


@pytest.mark.parametrize("sources", ["complete_collision", "all", "velocity_dipole"])
def test_the_groups_and_their_cross_terms_add_up_to_the_whole(split, sources):
    groups = list(NAMED_SOURCES.get(sources, [sources]))
    parts = split.cl_bb_parts.sel(group=groups, other_group=groups)
    assert_within(parts.sum(["group", "other_group"]), spectrum_of(model(SMALL, sources=sources)).cl_bb, 1e-3)


def test_the_parts_form_a_covariance_matrix(split):
    matrices = (split.cl_bb_parts / split.cl_bb).transpose("m", "ell", ...).values
    assert np.array_equal(matrices, matrices.mT)
    assert np.linalg.eigvalsh(matrices).min() > -1e-4


def test_the_direct_b_source_matters_unless_only_dipoles_are_kept(split):
    """Section 5: S_B vanishes in the velocity-dipole approximation."""
    assert_within(split.cl_bb_no_direct, spectrum_of(replace(COMPLETE, direct_b_source=False)).cl_bb, 1e-12)
    assert abs(split.cl_bb_no_direct / split.cl_bb - 1).max() > 0.05
    without = spectrum_of(model(SMALL, sources="velocity_dipole", direct_b_source=False))
    assert_within(without.cl_bb, spectrum_of(model(SMALL, sources="velocity_dipole")).cl_bb, 1e-12)


def test_the_intrinsic_spectrum_splits_into_parts_that_add_up():
    settings = model(SMALL, sources="intrinsic", spectra="EE", numerics={"n_l": 3, "l_max": 100, "k_max": 0.02})
    split, whole = split_by_group(*stages_of(settings)), spectrum_of(settings)
    assert tuple(split.group.values) == NAMED_SOURCES["intrinsic"]
    assert_within(split.cl_bb_parts.sum(["group", "other_group"]), whole.cl_bb, 1e-4)
    assert (np.einsum("ggml->gml", split.cl_bb_parts) > 0).all()
    assert (whole.cl_ee > 0).all()
