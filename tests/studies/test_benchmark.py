"""The benchmark measures what it says. Its times are not judged here."""

import os

import camb
import pytest

import intrinsicb
from intrinsicb.settings.keys import Settings
from intrinsicb.studies import benchmark
from support.models import model
from support.running import TINY, snakemake

CASES = ["CAMB yardstick", "intrinsic, two threads", "workflow: default target", "stage: covariance", "cold"]
CASES += ["converged, n_k x 10", "reionization, l_max x 10", "VEGAS to 1%"]
CASES += ["forecast, two threads", "bispectrum, triangles x 10", "a sweep of 100 telescopes"]


def test_the_yardstick_is_one_run_of_camb(monkeypatch):
    runs, run = [], camb.CAMBdata.calc_power_spectra

    def counted(results, parameters=None):
        runs.append((parameters.WantTensors, parameters.DoLensing, parameters.max_l >= 2500))
        parameters.set_for_lmax(400, lens_potential_accuracy=0)
        parameters.max_l_tensor, parameters.max_eta_k_tensor = 200, 600  # the count is what matters
        run(results, parameters)

    monkeypatch.setattr(camb.CAMBdata, "calc_power_spectra", counted)
    benchmark.yardstick(Settings().cosmology)
    assert runs == [(True, True, True)]


def test_each_case_has_its_own_preset_and_none_is_past_the_limits():
    cases = {name.removeprefix("new process: "): model(call.keywords) for name, call in benchmark.larger_cases(model())}
    assert len(cases) == 20
    assert cases["converged"] == model(precision="converged")
    assert cases["intrinsic, n_a x 10"].numerics.n_a == 10 * model(sources="intrinsic").numerics.n_a
    assert cases["reionization"].cosmology.tau_reio > 0


@pytest.mark.filterwarnings("ignore:numerics")
def test_the_report_has_every_case(monkeypatch):
    """With a clock that starts nothing."""
    for name in ("compute_reionization", "compute_bispectrum"):
        monkeypatch.setattr(benchmark, name, lambda **_: None)
    monkeypatch.setattr(benchmark, "workflow_runs", lambda runs, _: len(runs) * [(5.0, 200.0)])
    for name, result in {"seconds": 2.0, "in_new_process": (3.0, 100.0)}.items():
        monkeypatch.setattr(benchmark, name, lambda *_, result=result, **__: result)
    report = benchmark.benchmark_report(
        benchmark.run_benchmark(model(numerics=TINY["numerics"], vegas=TINY["vegas"]), 2)
    )
    assert all(case in report for case in CASES)
    assert "| new process: intrinsic | 3.00 | 1.50 | 100 |" in report


@pytest.mark.skipif(not os.getenv("INTRINSICB_TEST_BENCHMARK"), reason="takes minutes; set INTRINSICB_TEST_BENCHMARK=1")
def test_the_rule_runs(tmp_path):
    snakemake(tmp_path, "benchmark")
    assert all(case in (tmp_path / "results/benchmark.md").read_text() for case in CASES)
    assert (intrinsicb.load(tmp_path / "results/benchmark.nc").time > 0).all()
