"""Verdicts are for the paper's model alone."""

import pytest
import xarray as xr

from intrinsicb.paper.reports import claims_report
from support.made_up import as_in_the_paper
from support.models import model, recombination_of


def report(keys, **changes):
    made = as_in_the_paper() | changes
    spectrum, dipole = (xr.Dataset({"cl_bb": made[name]}) for name in ("cl", "dipole"))
    budget, history = xr.Dataset({"relative_change": made["change"]}), recombination_of(model())
    return claims_report(model(keys), dipole, history, spectrum, made["comparison"], made["table"], budget)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"precision": "fast"},
        {"cosmology": {"h": 0.7, "ombh2": 0.02205, "k_pivot": 0.002}},
        {"numerics": {"l_max": 4000}, "recombination": {"version": "1.5"}},
    ],
)
def test_the_papers_model_is_judged_however_it_is_written(keys):
    assert report(keys).splitlines()[2].endswith(": 19 of 19 hold.")


def test_the_count_leaves_out_what_was_not_judged():
    text = report({}, table=as_in_the_paper()["table"] + 40, comparison=xr.Dataset())
    assert "12 of 16 hold, and 3 more could not be checked." in text


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"cosmology": {"n_s": 0.96}}, "n_s"),
        ({"precision": "converged"}, "n_l"),
        ({"numerics": {"closure": "truncation"}}, "closure"),
        ({"numerics": {"n_k": 8}}, "grids"),
        ({"sources": "complete_collision"}, "sources"),
        ({"direct_b_source": False}, "direct_b_source"),
    ],
)
def test_another_model_gets_no_verdicts(keys, named):
    text = report(keys)
    assert text.splitlines()[2].startswith("No verdicts") and named in text.splitlines()[2]
    assert "hold" not in text and "**differs**" not in text and "8063" in text
