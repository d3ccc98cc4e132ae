"""The tight-coupling quadrupole of BFK section 4.6, and Table 1."""

import pytest

from intrinsicb.first_order.primordial import unit_power
from intrinsicb.paper.equal_time import equal_time_spectra
from intrinsicb.paper.illustrations import table_one
from support.checks import assert_within
from support.models import model

# From a separate NumPy prototype of the same equations. The paper prints other values.
TIGHT_COUPLING = 8458
TABLE = {"all": (8636, 2.45, 6.57), "velocity_dipole": (8490, 11.4, 0.0098)}


@pytest.fixture(scope="module")
def table(paper):
    return table_one(paper.settings, paper.recombination).sel(m=2)


def test_in_tight_coupling_the_quadrupole_is_that_of_a_boosted_black_body(paper):
    """At eta = 10 Mpc the mean free time is 1e-4 of the age, and the corrections are a few times that."""
    settings = model(numerics={"k_max": 0.1})
    spectra = equal_time_spectra(settings, paper.recombination, 0.05, 10.0, unit_power)
    assert_within(spectra.power.sel(multipole="I2"), spectra.tight_coupling, 1e-3, what="quadrupole")
    assert (spectra.power.sel(multipole=["E2", "B2"]) < 1e-6 * spectra.tight_coupling).all()


@pytest.mark.parametrize("sources", TABLE)
def test_table_one_has_the_values_of_the_prototype(table, sources):
    found = table.power.sel(sources=sources, multipole=["I2", "E2", "B2"]).values
    print(table.tight_coupling.item(), found)
    assert_within([table.tight_coupling, found[0]], [TIGHT_COUPLING, TABLE[sources][0]], 0.01, what="I")
    assert_within(found[1:], TABLE[sources][1:], 0.03, what="E and B")
