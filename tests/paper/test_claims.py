"""Each verdict can go either way. The inputs are made up, in the image of what the paper says."""

from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr

from intrinsicb.paper import claims
from intrinsicb.paper.claims import DIFFERS, HOLDS, NOT_CHECKED, NOT_COUNTED
from support.made_up import ELL, as_in_the_paper, bump, spectrum


def verdicts(**changes):
    given = SimpleNamespace(**as_in_the_paper() | changes)
    found = [
        *claims.time_claims(given.history),
        *claims.table_one_claims(given.table),
        *claims.amplitude_claims(given.cl.sum("m"), given.comparison),
        *claims.shape_claims(given.cl, given.dipole),
        *claims.truncation_claims(given.change),
    ]
    return {claim.statement: claim.verdict for claim in found}


def named(verdict, **changes):
    return {statement for statement, found in verdicts(**changes).items() if found == verdict}


def test_the_papers_own_numbers_hold_and_six_rows_are_not_counted():
    assert set(verdicts().values()) == {HOLDS, NOT_COUNTED}
    uncounted = " ".join(named(NOT_COUNTED))
    assert len(named(NOT_COUNTED)) == 6 and uncounted.count("velocity-dipole") == 3
    assert "η_ini" in uncounted and "a_fs" in uncounted


def test_every_verdict_can_fail():
    paper = as_in_the_paper()
    wrong = {
        "history": SimpleNamespace(**vars(paper["history"]) | {"eta_rec": 290, "eta_0": 14600}),
        "table": paper["table"] + 40,
        "comparison": paper["comparison"] / 1e4,
        "cl": spectrum(bump(1100) + bump(1700), bump(600) + bump(1400)),
        "dipole": paper["dipole"] / 2,
        "change": 3 * paper["change"].roll(setting=1),
    }
    assert named(DIFFERS, **wrong) == named(HOLDS)


@pytest.mark.parametrize(
    ("vector", "holds"),
    [
        (lambda v, t: v.where(ELL > 400, t / 2), True),  # the paper does not say where they cross
        (lambda v, t: v.where(ELL > 170, t / 2).where((ELL <= 170) | (ELL > 400), 2 * t), False),
        (lambda v, t: v.where(ELL > 5, 2 * t), False),
        (lambda v, t: v.where(abs(ELL - 1000) > 20, t / 2), False),
    ],
)
def test_the_crossing_is_judged_by_the_papers_words(vector, holds):
    cl = as_in_the_paper()["cl"]
    cl.loc[{"m": 1}] = vector(cl.sel(m=1, drop=True), cl.sel(m=2, drop=True))
    assert verdicts(cl=cl)["The larger part (section 5)"] == (HOLDS if holds else DIFFERS)


def test_a_missing_peak_differs_but_one_out_of_range_is_not_checked():
    cl = as_in_the_paper()["cl"]
    assert "Second vector peak, l" in named(DIFFERS, cl=spectrum(bump(750), bump(900) / 9))
    short = cl.sel(ell=np.arange(2, 900))
    assert not named(DIFFERS, cl=short)
    assert {"Second vector peak, l", "Equivalent r at l = 1000 (abstract)"} <= named(NOT_CHECKED, cl=short)


def test_a_failure_of_camb_costs_only_its_claims():
    comparison = as_in_the_paper()["comparison"]
    assert named(NOT_CHECKED, comparison=comparison[["cl_bb_tensor"]]) == {"Largest ratio to lensing (section 5)"}
    assert len(named(NOT_CHECKED, comparison=xr.Dataset())) == 3
