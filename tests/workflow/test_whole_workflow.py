"""One real run of every rule on the tiny configuration, and what a change makes of it."""

import json
import shutil

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import intrinsicb
from support.reionized import REIONIZATION_RULES
from support.running import ROOT, TINY, merged, rules_in, snakemake

# Every key away from its default: a key that a stage reads but does not declare then shows as a difference.
UNUSUAL = {
    "cosmology": {
        "h": 0.66, "ombh2": 0.023, "omch2": 0.13, "TCMB": 2.7, "YHe": 0.25, "nnu": 3.3, "m_nu": 0.1, "N_massive": 2,
        "logA": 3.0, "ns": 0.95, "k_pivot": 0.02, "tau_reio": 0.06,
    },
    "recombination": {"version": "1.5"},
    "numerics": {
        "l_max": 90, "n_l": 3, "eta_fs": 450, "k_max": 0.025, "closure": "closing_relations", "l_cut": 6, "n_a": 39,
        "n_k": 9, "triangle_boost": 0.7, "solver_boost": 0.8, "bessel_boost": 1.2, "l_boost": 0.6,
    },
    "sources": ["velocity_multipoles", "perturbed_recombination"],
    "direct_b_source": False,
}  # fmt: skip
SPECTRA = {"spectra": ["EE", "TE"]}
THREE_POINT = {"three_point": {"ell": [9, 5, 4], "m": [1, -2], "k": 0.002, "n_side": 6}}
VEGAS = {"method": "vegas", "vegas": {"ell": [40], "evaluations": 1500, "seed": 7}}
MONTE_CARLO = merged(UNUSUAL, {"cosmology": {"YHe": 0}}) | VEGAS  # CAMB fails without helium
CONFIG = TINY | {
    "models": {"unusual.1": UNUSUAL | SPECTRA | THREE_POINT, "mc": MONTE_CARLO},
    "sweep": {"ln10^{10}A_s": [3.0, 3.1], "h": [0.68]},
    "scans": TINY["scans"] | {"n_l": [2, 4]},  # the fiducial's own value, and that of the error budget
}
EVERYTHING = ["all", "spectrum", "scans", "figures", "budget", "sweep", "beyond", "floor", "publish"]

pytestmark = pytest.mark.filterwarnings("ignore:numerics")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a folder")
    return folder, snakemake(folder, *EVERYTHING, config=CONFIG)


@pytest.fixture(scope="module")
def results(run):
    return run[0] / "results"


def planned(run, *targets, changes=None, root=ROOT):
    output = snakemake(run[0], "--dry-run", *targets, config=merged(CONFIG, changes or {}), root=root)
    return [rule for rule in rules_in(output) if rule not in EVERYTHING]


def test_every_rule_runs(run):
    listed = snakemake(run[0], "--list-rules", config=CONFIG).splitlines()
    names = {line.split()[0] for line in listed if line.strip() and line[0].islower()}
    # The template, and those with tests of their own.
    assert names - set(rules_in(run[1])) == {"job", "benchmark", *REIONIZATION_RULES}


def test_a_second_call_does_nothing(run):
    assert "Nothing to be done" in snakemake(run[0], *EVERYTHING, config=CONFIG)


def test_the_summary_gives_results_files_and_warnings(run):
    for text in ("equivalent r", "results/fiducial/spectrum.nc", "WARNING: numerics.n_k = 8", "H0 = 66"):
        assert text in run[1]


def test_datasets_describe_themselves(results):
    paths = list(results.rglob("*.nc"))
    assert len(paths) > 40
    for path in paths:
        dataset = intrinsicb.load(path)
        assert dataset.attrs["intrinsicb_version"] == intrinsicb.__version__
        assert "H0" in json.loads(dataset.attrs["parameters"])["cosmology"]
        for name, variable in dataset.variables.items():
            assert variable.attrs.get("units") and variable.attrs.get("long_name"), (path, name)


def test_workflow_and_python_give_the_same_spectra(results):
    stored, direct = (
        intrinsicb.load(results / "unusual.1/spectrum.nc"),
        intrinsicb.compute_spectrum(**UNUSUAL | SPECTRA),
    )
    xr.testing.assert_allclose(stored.drop_vars("r_equivalent"), direct, rtol=1e-10, atol=0)
    assert_array_equal(stored.ell, np.arange(2, 91))


def test_workflow_and_python_give_the_same_monte_carlo(results):
    stored, direct = intrinsicb.load(results / "mc/spectrum.nc"), intrinsicb.compute_spectrum(**MONTE_CARLO)
    xr.testing.assert_allclose(stored, direct, rtol=1e-8, atol=0)


def test_workflow_and_python_give_the_same_extensions(results):
    three_point = intrinsicb.compute_three_point(**UNUSUAL | THREE_POINT)
    xr.testing.assert_allclose(intrinsicb.load(results / "unusual.1/three_point.nc"), three_point, rtol=1e-10, atol=0)
    groups = intrinsicb.compute_source_groups(numerics=TINY["numerics"])
    xr.testing.assert_allclose(intrinsicb.load(results / "fiducial/source_groups.nc"), groups, rtol=1e-10, atol=0)


def test_the_text_table_is_in_cambs_convention(results):
    cl = intrinsicb.load(results / "unusual.1/spectrum.nc").cl_bb.values
    ell, total, vector, *_ = np.loadtxt(results / "unusual.1/spectrum.txt", unpack=True)
    np.testing.assert_allclose(
        [total, vector], [cl.sum(axis=0), cl[0]] * ell * (ell + 1) / (2 * np.pi) * 2.7e6**2, 1e-6
    )


def test_scan_and_sweep_put_each_point_in_its_place(results):
    scan, sweep = intrinsicb.load(results / "scans/n_l.nc"), intrinsicb.load(results / "sweep.nc")
    assert_array_equal(scan.cl_bb.sel(n_l=2), intrinsicb.load(results / "fiducial/spectrum.nc").cl_bb)
    assert sweep.cl_bb.dims == ("ln10_10_A_s", "h", "m", "ell")
    np.testing.assert_allclose(sweep.cl_bb[1] / sweep.cl_bb[0], np.exp(0.2))


def test_runs_that_share_stages_equal_runs_that_share_none(results):
    for path, keys in {
        "sweep/3.1_0.68": {"cosmology": {"logA": 3.1, "h": 0.68}},
        "scans/n_l/4": {"numerics": {"n_l": 4}},
        "budget/l_cut": {"numerics": {"l_cut": 10}},
    }.items():
        direct = intrinsicb.compute_spectrum(**merged({"numerics": TINY["numerics"]}, keys))
        xr.testing.assert_allclose(intrinsicb.load(results / f"{path}.nc"), direct, rtol=1e-10, atol=0)


def test_benchmarks_measure_the_process_that_does_the_work(results):
    """The process that Snakemake starts loads no numerical library, and takes some 30 MB."""
    header, row = (results / "benchmarks/fiducial/covariance.tsv").read_text().splitlines()
    assert float(dict(zip(header.split("\t"), row.split("\t"), strict=True))["max_rss"]) > 80


def test_a_model_that_is_not_the_papers_gets_no_verdicts(run, results):
    claims = (results / "published/claims.md").read_text(encoding="utf-8")
    assert "No verdicts on the paper" in claims and "No verdicts on the paper" in run[1] and "holds" not in claims


def test_the_report_builds_with_captions(run):
    snakemake(run[0], "all", "beyond", "--report", str(run[0] / "report.html"), config=CONFIG)
    assert "tight coupling" in (run[0] / "report.html").read_text(encoding="utf-8")


FINISHING = ["model_spectrum", "quadrature", "spectrum_text"]


@pytest.mark.parametrize(
    ("changes", "redone"),
    [
        ({"cosmology": {"A_s": 2e-9}}, ["tensors"]),
        ({"cosmology": {"n_s": 0.9}}, ["tensors", "covariance"]),
        ({"sources": "velocity_dipole"}, ["covariance"]),
        ({"numerics": {"l_cut": 6}}, ["covariance", "green"]),
        ({"cosmology": {"Y_p": 0.25}}, ["tensors", "covariance", "green", "recombination", "transfer"]),
    ],
)
def test_a_setting_redoes_just_its_stages(run, changes, redone):
    assert planned(run, "results/fiducial/spectrum.txt", changes=changes) == sorted(redone + FINISHING)


def test_a_new_scan_value_is_one_job_and_the_fiducial_one_none(run):
    changes = {"scans": {"n_l": [2, 3, 4], "n_k": [TINY["numerics"]["n_k"]]}}
    assert planned(run, "scans", changes=changes) == ["scan", "scan", "variant"]


@pytest.mark.parametrize(
    ("edited", "redone"),
    [
        ("intrinsicb/second_order/terms.py", ["covariance", *FINISHING, "plot_fig8_spectrum"]),
        ("figures/style.py", ["plot_fig8_spectrum"]),
    ],
)
def test_edited_code_redoes_just_its_stages(run, tmp_path, edited, redone):
    for name in ("scripts", "workflow", "config", "envs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy2(ROOT / "Snakefile", tmp_path)
    with (tmp_path / "scripts" / edited).open("a") as file:
        file.write("EDITED = True\n")
    targets = "results/fiducial/spectrum.txt", "results/figures/fig8_spectrum.png"
    assert planned(run, *targets, root=tmp_path) == sorted(redone)


def test_a_new_value_of_a_sweep_is_one_job(run):
    changes = {"sweep": {"ln10^{10}A_s": [2.9, 3.0, 3.1]}}
    assert planned(run, "results/sweep.nc", changes=changes) == ["sweep_gather", "variant"]


def test_results_without_their_records_are_not_trusted(results, tmp_path):
    shutil.copytree(results / "fiducial", tmp_path / "results/fiducial")
    assert "recombination" in planned((tmp_path,), "results/fiducial/spectrum.nc", changes={"cosmology": {"H0": 60}})
