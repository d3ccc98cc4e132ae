"""Bad input, kills and damaged files, through Snakemake."""

import os
import re
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest

import intrinsicb
from intrinsicb.tools.memory import available_megabytes
from support.running import TINY, command, merged, rules_in, snakemake

TARGET = "results/fiducial/quadrature.nc"


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"models": {"a": {"cosmology": {"Omega_b": -1}}}}, "models.a.cosmology"),
        ({"models": {"$(touch x)": {}}}, "touch x"),
    ],
)
def test_bad_input_stops_before_any_job(tmp_path, changes, named):
    output = snakemake(tmp_path, config=merged(TINY, changes), succeeds=False)
    assert named in output and "Traceback" not in output
    assert not (tmp_path / "results").exists()


def wait_for(path):
    deadline = time.monotonic() + 300
    while not path.exists() and time.monotonic() < deadline:
        time.sleep(0.005)


@pytest.mark.filterwarnings("ignore:numerics")
def test_a_killed_run_resumes(tmp_path):
    """Killed at the worst moment: a job has written its file, and Snakemake has not yet recorded that."""
    running = subprocess.Popen(command(tmp_path, TARGET), stderr=subprocess.DEVNULL, start_new_session=True)
    wait_for(tmp_path / "results/logs/fiducial/covariance.log")
    running.send_signal(signal.SIGSTOP)  # the job goes on
    wait_for(tmp_path / "results/fiducial/covariance.nc")
    os.killpg(running.pid, signal.SIGKILL)
    running.wait()

    assert "--unlock" in snakemake(tmp_path, TARGET, succeeds=False)
    snakemake(tmp_path, "--unlock")
    assert rules_in(snakemake(tmp_path, TARGET)) == ["covariance", "quadrature"]
    direct = intrinsicb.compute_spectrum(numerics=TINY["numerics"])
    np.testing.assert_allclose(intrinsicb.load(tmp_path / TARGET).cl_bb, direct.cl_bb, rtol=1e-10)


def test_a_changed_table_is_noticed_and_a_foreign_intermediate_refused(tmp_path):
    z = np.arange(100.0, 3500, 10)
    table, history = tmp_path / "x_e {a} $(b).txt", "results/fiducial/recombination.nc"
    config = TINY | {"recombination": {"table": table.name}, "models": {"other": {"cosmology": {"H0": 60}}}}
    np.savetxt(table, np.c_[z, 3e-4 + 1.08 / (1 + np.exp((1300 - z) / 80))])
    output = snakemake(tmp_path, history, "results/other/recombination.nc", config=config)
    assert int(re.search(r"Provided resources: mem_mb=\D*(\d+)", output)[1]) == available_megabytes()

    shutil.copy(tmp_path / "results/other/recombination.nc", tmp_path / history)
    assert "other parameters" in snakemake(tmp_path, "results/fiducial/transfer.nc", config=config, succeeds=False)
    assert not (tmp_path / "results/fiducial/transfer.nc").exists()

    assert not rules_in(snakemake(tmp_path, "--dry-run", history, config=config))
    np.savetxt(table, np.c_[z, 4e-4 + 1.08 / (1 + np.exp((1300 - z) / 80))])
    assert rules_in(snakemake(tmp_path, "--dry-run", history, config=config)) == ["recombination"]


def test_each_rule_asks_for_what_its_own_settings_need(tmp_path):
    models = {"long": {"numerics": {"l_max": 10000}}, "fine": {"numerics": {"n_a": 1200}}}
    targets = [f"results/{model}/{kind}.nc" for model in ("fiducial", *models) for kind in ("comparison", "green")]
    output = snakemake(tmp_path, "--dry-run", *targets, config={"models": models})
    asked = {name: int(mb) for name, mb in re.findall(r"output: results/(\S+)\.nc.*?mem_mb=(\d+)", output, re.DOTALL)}
    assert asked["long/comparison"] > 1526  # measured
    assert asked["fine/comparison"] == asked["fiducial/comparison"]
    assert asked["long/green"] == asked["fiducial/green"] < asked["fine/green"]
