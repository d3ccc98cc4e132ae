"""The tiny configuration through a real one-node Slurm on loopback.

Opt in with INTRINSICB_TEST_SLURM=1. It needs root, the extra `slurm`, and Debian's slurmctld, slurmd,
slurm-client and munge, on a machine that has no Slurm configuration of its own.
"""

import os
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

import intrinsicb
from support.running import ROOT, TINY, command

CONF = Path("/etc/slurm/slurm.conf")  # srun inside a job does not inherit SLURM_CONF
SETTINGS = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={folder}/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SlurmUser=root
MinJobAge=43200
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=test Nodes=localhost Default=YES
"""

pytestmark = pytest.mark.skipif(not os.getenv("INTRINSICB_TEST_SLURM"), reason="set INTRINSICB_TEST_SLURM=1")


def output_of(*arguments):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=60).stdout


def wait_for(condition):
    for _ in range(300):
        if condition():
            return
        time.sleep(0.2)
    pytest.fail("Slurm did not come up")


@pytest.fixture
def slurm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slurm")
    with ExitStack() as stack:

        def start(*arguments):
            daemon = stack.enter_context(subprocess.Popen(arguments))
            stack.callback(daemon.terminate)

        with CONF.open("x") as file:  # never another configuration's place
            stack.callback(CONF.unlink)
            file.write(SETTINGS.format(folder=folder))
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(64))
        files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
        start("munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "munge.socket").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D", "-N", "localhost")
        wait_for(lambda: "idle" in output_of("sinfo"))
        stack.callback(output_of, "scancel", "--partition=test")
        yield


@pytest.mark.filterwarnings("ignore:numerics")
def test_the_tiny_configuration_runs_on_slurm(slurm, tmp_path):
    # Without accounting there is no sacct, and Snakemake would wait for ever on a failed job.
    options = [
        "all",
        "forecast",
        "--profile",
        str(ROOT / "workflow/profiles/slurm"),
        "--slurm-no-account",
        "--slurm-status-command",
        "squeue",
    ]
    options += ["--slurm-init-seconds-before-status-checks", "3"]
    config = TINY | {"sweep": {"H0": [60], "n_s": [0.9, 1]}}
    subprocess.run(["timeout", "-s", "KILL", "1200", *command(tmp_path, *options, config=config)], check=True)

    states = output_of("squeue", "--noheader", "--states=all", "--format=%T").split()
    assert len(states) > 3 and set(states) == {"COMPLETED"}
    assert (tmp_path / "results/claims.md").exists()
    direct = intrinsicb.compute_spectrum(numerics=TINY["numerics"])
    np.testing.assert_allclose(
        intrinsicb.load(tmp_path / "results/fiducial/spectrum.nc").cl_bb, direct.cl_bb, rtol=1e-10
    )
