"""The benchmark runs and reports every case. Its times are not judged here."""

import intrinsicb
from support.running import snakemake


def test_the_benchmark_reports_every_case(tmp_path):
    snakemake(tmp_path, "benchmark")
    report = (tmp_path / "results/benchmark.md").read_text()
    for case in ("CAMB yardstick", "two threads", "stage: covariance", "cold", "n_k x 10", "VEGAS to 1%"):
        assert case in report
    assert (intrinsicb.load(tmp_path / "results/benchmark.nc").time > 0).all()
