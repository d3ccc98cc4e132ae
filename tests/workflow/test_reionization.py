"""One real run of the rules of reionization, and what a change makes of it."""

import numpy as np
import pytest
import xarray as xr

import intrinsicb
from support.reionized import REIONIZATION_RULES
from support.running import TINY, merged, rules_in, snakemake

# Every key away from its default: a key that a stage reads but does not declare then shows as a difference.
MODEL = {
    "cosmology": {
        "h": 0.8, "ombh2": 0.03, "omch2": 0.16, "TCMB": 2.9, "YHe": 0.3, "nnu": 3.3, "logA": 3.0, "ns": 0.95,
        "k_pivot": 0.02, "tau_reio": 0.04,
    },
    "recombination": {"version": "1.5"},
    "numerics": {"l_max": 60},
    "reionization": TINY["reionization"] | {"width": 0.8, "frequency": 90},
}  # fmt: skip
CONFIG = merged(TINY, MODEL) | {"models": {"dark": {"cosmology": {"tau_reio": 0}}}, "sweep": {"tau_reio": [0, 0.04]}}
TARGETS = ["reionization", "reionization_budget"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reionization")
    return folder, snakemake(folder, *TARGETS, config=CONFIG)


@pytest.fixture(scope="module")
def spectrum(run):
    return intrinsicb.load(run[0] / "results/fiducial/reionization.nc")


def planned(run, target, changes):
    return [
        rule for rule in rules_in(snakemake(run[0], "-n", target, config=merged(CONFIG, changes))) if rule != target
    ]


def test_every_rule_runs_and_the_summary_tells(run):
    assert set(rules_in(run[1])) == {*REIONIZATION_RULES, "reionization_variant", "tensors"}
    for text in ("at 90 GHz; equivalent r", "numerical error", "No reionization to compute for dark"):
        assert text in run[1]


def test_python_gives_the_same_numbers_on_any_threads(spectrum):
    xr.testing.assert_identical(spectrum, intrinsicb.compute_reionization(**MODEL, threads=3))


def test_the_text_table_is_in_cambs_convention(run, spectrum):
    ell, *columns = np.loadtxt(run[0] / "results/fiducial/reionization.txt", unpack=True)
    cl = np.vstack([spectrum.cl_bb_total, spectrum.cl_bb_parts, spectrum.cl_bb_lensing_cross])
    np.testing.assert_allclose(columns, cl * ell * (ell + 1) / (2 * np.pi) * 2.9e6**2, 1e-6)


def test_a_sweep_may_start_from_no_optical_depth(run, spectrum):
    sweep = intrinsicb.load(run[0] / "results/reionization_sweep.nc")
    np.testing.assert_array_equal(sweep.cl_bb_parts, [0 * spectrum.cl_bb_parts, spectrum.cl_bb_parts])


def test_the_budget_measures_each_setting(run, spectrum):
    budget = intrinsicb.load(run[0] / "results/fiducial/reionization_budget.nc").relative_change
    assert (abs(budget).max(["spectrum", "ell"]) > 0).all() and budget.setting.size == 5
    finer = intrinsicb.load(run[0] / "results/fiducial/reionization_budget/field_boost.nc")
    found = budget.sel(setting="field_boost", spectrum="total")
    np.testing.assert_allclose(found, finer.cl_bb_total / spectrum.cl_bb_total - 1, atol=1e-12)


@pytest.mark.parametrize(
    ("changes", "redone"),
    [
        ({"reionization": {"frequency": 150}, "cosmology": {"logA": 3.1}, "numerics": {"l_max": 70, "n_l": 3}}, []),
        ({"cosmology": {"ns": 0.9}}, ["e_mode", "late_power"]),
        ({"cosmology": {"tau_reio": 0.05}, "reionization": {"width": 1}}, ["late_fields", "late_power"]),
    ],
)
def test_a_setting_redoes_just_its_stages(run, changes, redone):
    assert planned(run, "results/fiducial/reionization.nc", changes) == [*redone, "model_reionization"]


def test_the_floor_takes_a_reionized_fiducial_model_as_it_is(run):
    assert not {"floor_spectrum", "floor_comparison", "reionization_variant", "late_power"} & {
        *planned(run, "floor", {})
    }


@pytest.mark.parametrize(
    ("target", "changes", "cause"),
    [
        ("reionization", {}, "nothing to compute"),
        ("results/fiducial/reionization.nc", {}, "nothing to compute"),
        ("reionization", {"sweep": {"tau_reio": [0.0005, 0.05]}}, "0.0005 is too small"),
    ],
)
def test_a_depth_that_gives_nothing_is_explained_before_any_job(tmp_path, target, changes, cause):
    assert cause in snakemake(tmp_path, target, config=TINY | changes, succeeds=False)
    assert not (tmp_path / "results").exists()
