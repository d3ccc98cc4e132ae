"""Stages that several tests read. No test changes them."""

import pytest

from support.models import SMALL, history_of, model, spectrum_of, stages_of


@pytest.fixture(scope="session")
def paper():
    """The paper's cosmology at the default numerics."""
    return stages_of(model())


@pytest.fixture(scope="session")
def history():
    return history_of(model())


@pytest.fixture(scope="session")
def small_spectrum():
    return spectrum_of(model(SMALL))
