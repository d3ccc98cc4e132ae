"""Bad input, kills and damaged files, through Snakemake."""

import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest

import intrinsicb
from intrinsicb.studies.staleness import why_stale
from intrinsicb.tools.memory import available_megabytes
from support.running import TINY, catalogue_of, command, merged, rules_in, snakemake, store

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
    store(tmp_path, catalogue_of(TINY), "results/fiducial/transfer.nc", "results/fiducial/green.nc")
    running = subprocess.Popen(command(tmp_path, TARGET), stderr=subprocess.DEVNULL, start_new_session=True)
    wait_for(tmp_path / "results/logs/fiducial/covariance.log")
    running.send_signal(signal.SIGSTOP)  # the job goes on
    wait_for(tmp_path / "results/fiducial/covariance.nc")
    os.killpg(running.pid, signal.SIGKILL)
    running.wait()

    assert "--unlock" in snakemake(tmp_path, TARGET, succeeds=False)
    snakemake(tmp_path, "--unlock")
    assert rules_in(snakemake(tmp_path, TARGET, "--verbose")) == ["covariance", "quadrature"]
    direct = intrinsicb.compute_spectrum(numerics=TINY["numerics"])
    np.testing.assert_allclose(intrinsicb.load(tmp_path / TARGET).cl_bb, direct.cl_bb, rtol=1e-10)


def test_a_changed_table_is_noticed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    z, table, history = np.arange(100.0, 3500, 10), tmp_path / "x_e {a} $(b).txt", "results/fiducial/recombination.nc"
    config = TINY | {"recombination": {"table": table.name}}
    np.savetxt(table, np.c_[z, 3e-4 + 1.08 / (1 + np.exp((1300 - z) / 80))])
    output = snakemake(tmp_path, "--verbose", history, config=config)
    assert int(re.search(r"Provided resources: mem_mb=\D*(\d+)", output)[1]) == available_megabytes()
    assert not why_stale(catalogue_of(config), history)
    np.savetxt(table, np.c_[z, 4e-4 + 1.08 / (1 + np.exp((1300 - z) / 80))])
    assert "table_sha256" in why_stale(catalogue_of(config), history)


def test_a_failed_job_names_its_cause_and_its_log(tmp_path):
    """Here it is handed an input of another model."""
    store(tmp_path, catalogue_of(TINY, cosmology={"H0": 60}), "results/fiducial/recombination.nc")
    output = snakemake(tmp_path, "results/fiducial/transfer.nc", "--allowed-rules", "transfer", succeeds=False)
    assert "cosmology.H0 = 60.0, not 70.0" in output and (log := "results/logs/fiducial/transfer.log") in output
    assert "Traceback" in (tmp_path / log).read_text() and not (tmp_path / "results/fiducial/transfer.nc").exists()


def test_where_camb_fails_the_run_goes_on_and_says_so(tmp_path):
    config = TINY | {"sources": "intrinsic", "cosmology": {"Y_p": 0}}
    store(tmp_path, catalogue_of(config), TARGET, "results/fiducial/tensors.nc")
    output = snakemake(tmp_path, "results/figures/fig8_spectrum.png", config=config)
    assert "CAMB failed to give cl_bb_lensing" in output and "vegas: has no effect" in output
    spectrum = intrinsicb.load(tmp_path / "results/fiducial/spectrum.nc")
    assert (spectrum.cl_bb > 0).all() and "r_equivalent" not in spectrum
