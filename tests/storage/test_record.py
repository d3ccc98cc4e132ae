"""A dataset says which code made it."""

import camb
import pytest

import intrinsicb
from intrinsicb.storage.record import makers


@pytest.mark.parametrize("kind", ["tensors", "comparison", "late_fields", "e_mode", "reionization_sweep"])
def test_what_camb_enters_has_its_version(kind):
    assert (
        makers(kind).items() >= {"camb_version": camb.__version__, "intrinsicb_version": intrinsicb.__version__}.items()
    )


@pytest.mark.parametrize("kind", ["recombination", "covariance", "spectrum", "sweep"])
def test_an_upgrade_of_camb_leaves_the_rest(kind):
    assert makers(kind).keys() == {"intrinsicb_version", "source_digest"}
