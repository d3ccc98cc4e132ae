"""Each job asks for what its own settings need."""

from intrinsicb.studies.resources import megabytes_for, minutes_for, threads_for
from support.running import catalogue_of

MODELS = {"long": {"numerics": {"l_max": 10000}}, "fine": {"numerics": {"n_a": 1200}}}
CATALOGUE = catalogue_of(models=MODELS, scans={"n_a": [1200], "l_boost": [2]})


def asked(name):
    return megabytes_for(CATALOGUE, f"results/{name}.nc", 1)


def test_memory_follows_the_settings_that_a_stage_depends_on():
    assert asked("long/comparison") > 1526  # measured
    assert asked("fine/comparison") == asked("fiducial/comparison")
    assert asked("long/green") == asked("fiducial/green") < asked("fine/green")
    assert asked("fine/green") < megabytes_for(CATALOGUE, "results/fine/green.nc", threads=4)


def test_a_run_asks_for_every_stage_that_it_computes():
    assert asked("scans/n_a/1200") > asked("fine/covariance")
    assert minutes_for(CATALOGUE, "results/scans/n_a/1200.nc") > minutes_for(CATALOGUE, "results/fine/covariance.nc")


def test_only_long_jobs_take_threads():
    assert [threads_for(CATALOGUE, f"results/{model}/covariance.nc") for model in ("fiducial", "fine")] == [1, 4]
