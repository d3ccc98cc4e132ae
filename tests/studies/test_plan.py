"""No run redoes a stage that it has in common with another."""

import pytest

from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.settings.dependencies import parameters_of
from intrinsicb.studies.plan import Plan

TABLES = ("recombination", "transfer", "green")


def plan(**config):
    return Plan(resolve_study(config))


def under(folder, *kinds):
    return {kind: f"{folder}/{kind}" for kind in kinds}


@pytest.mark.parametrize(
    ("sweep", "name", "expected"),
    [
        ({"n_s": [0.9]}, "sweep/0.9", under("fiducial", *TABLES)),
        ({"logA": [3], "tau": [0.1]}, "sweep/3.0_0.1", under("fiducial", "recombination", "covariance")),
        ({"n_s": [1]}, "sweep/1.0", under("fiducial", "quadrature")),
        ({"H0": [60]}, "sweep/60.0", {}),
        ({"n_s": [0.9], "h": [0.6]}, "sweep/0.9_0.6", under("sweep/shared/0.6", *TABLES)),
        ({"n_s": [0.9], "h": [0.7]}, "sweep/0.9_0.7", under("fiducial", *TABLES)),
        ({"n_s": [0.9], "tau": [0.1]}, "sweep/shared/0.9/covariance", under("fiducial", *TABLES)),
        (
            {"H0": [60], "n_s": [0.9], "tau": [0.1]},
            "sweep/60.0_0.9_0.1",
            under("sweep/shared/60.0", "recombination") | under("sweep/shared/60.0_0.9", "covariance"),
        ),
    ],
)
def test_a_point_of_a_sweep_starts_where_its_parameters_enter(sweep, name, expected):
    assert plan(sweep=sweep).starting_points(name) == expected


def test_scans_and_the_budget_share_stages_and_identical_points():
    start = plan(scans={"n_l": [4, 5, 8], "l_cut": [7]}).starting_points
    assert start("scans/n_l/5") == under("fiducial", "recombination")
    assert start("scans/l_cut/7") == under("fiducial", "recombination", "transfer")
    assert start("budget/l_boost") == under("fiducial", "recombination", "covariance")
    assert start("scans/shared/fiducial") == start("beyond/all") == under("fiducial", "quadrature")
    assert start("scans/n_l/8") == {"spectrum": "budget/n_l"}


def test_what_a_run_starts_from_has_its_parameters_and_stays_when_values_are_added():
    small = plan(sweep={"H0": [60], "n_s": [0.9], "A_s": [1e-9]}, scans={"n_k": [108]})
    large = plan(sweep={"H0": [50, 60, 70], "n_s": [1, 0.9], "A_s": [2e-9, 1e-9]}, scans={"n_k": [20, 54, 108]})
    assert all(small.starting_points(name) == large.starting_points(name) for name in small.runs)
    for name, run in large.runs.items():
        for kind, stored in large.starting_points(name).items():
            made_with = large.fiducial if stored.startswith("fiducial/") else large.runs[stored].settings
            assert parameters_of(kind, made_with) == parameters_of(kind, run.settings)
