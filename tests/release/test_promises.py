"""Programs written against version 1.0.0 keep working, and what it stored still opens whole.

All data here were written by that version. format-1/ has a dataset of each kind, cut to three entries along each
dimension. records.json has Snakemake's records of the target `spectrum` on config/tiny.yaml, and targets.txt the rules
and files of the study `LISTED`.
"""

import base64
import json
import re
import runpy
import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest

import intrinsicb
from intrinsicb.storage.datasets import FORMAT_VERSION, recorded_settings
from support.running import TINY, snakemake

HERE = Path(__file__).parent
PROGRAM = runpy.run_path(str(HERE / "program.py"))
KINDS = (
    "comparison", "covariance", "equal_time", "error_budget", "green", "green_points", "illustrations", "quadrature",
    "recombination", "scan", "source_groups", "spectrum", "sweep", "three_point", "transfer", "vegas", "vegas_point",
)  # fmt: skip
LISTED = TINY | {"sweep": {"n_s": [0.9], "H0": [60]}, "models": {"other": {}}}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KINDS)
def test_a_dataset_of_format_one_opens_whole(kind):
    dataset = intrinsicb.load(path := HERE / f"format-1/{kind}.nc")
    assert (dataset.kind, dataset.format_version) == (kind, 1)
    with netCDF4.Dataset(path) as file:
        assert dataset.attrs == vars(file) and dataset.variables.keys() == file.variables.keys()
        for name, stored in file.variables.items():
            np.testing.assert_array_equal(dataset[name], stored[...])
            assert (dataset[name].dims, dataset[name].units) == (stored.dimensions, stored.units)
    assert json.loads(dataset.parameters)["cosmology"]["H0"] == recorded_settings(dataset).cosmology.H0


@pytest.mark.filterwarnings("ignore:numerics", "ignore:.*saved by another program")
def test_a_program_of_the_release_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PROGRAM["main"]()


def test_every_key_of_the_release_is_accepted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PROGRAM["write_inputs"]()
    planned = snakemake(tmp_path, "--dry-run", "sweep", config=PROGRAM["CONFIG"])
    assert [name for name in PROGRAM["CONFIG"]["models"] if f"Model {name}\n" not in planned] == []


def test_every_rule_and_file_of_the_release_is_still_made(tmp_path):
    targets = "all", "spectrum", "scans", "figures", "budget", "sweep", "beyond", "benchmark", "publish"
    planned = snakemake(tmp_path, "--dry-run", *targets, config=LISTED)
    made = re.findall(r"^(?:rule (\w+):|    (?:output|log): (.*))", planned, flags=re.MULTILINE)
    names = {name for rule, files in made for name in (rule, *files.split(", "))}
    assert set((HERE / "targets.txt").read_text().split()) - names == set()


def test_a_results_folder_of_the_release_is_brought_up_to_date(tmp_path):
    for folder in (".snakemake/metadata", "results/fiducial", "results/benchmarks/fiducial"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / ".snakemake/intrinsicb-records").touch()
    records = json.loads((HERE / "records.json").read_text())
    for name, record in records.items():  # in the order of their making, so that no date gives them away
        (tmp_path / ".snakemake/metadata" / base64.urlsafe_b64encode(name.encode()).decode()).write_text(
            json.dumps(record)
        )
        (tmp_path / f"results/benchmarks/fiducial/{record['rule']}.tsv").touch()
        if name.endswith(".nc"):
            shutil.copyfile(HERE / "format-1" / Path(name).name, tmp_path / name)
        (tmp_path / name).touch()

    snakemake(tmp_path, "spectrum", "results/fiducial/comparison.nc")
    for name in filter(lambda name: name.endswith(".nc"), records):
        assert intrinsicb.load(tmp_path / name).format_version == FORMAT_VERSION
    for kind in ("spectrum", "quadrature", "comparison", "recombination"):
        old, new = (
            intrinsicb.load(place / f"{kind}.nc") for place in (HERE / "format-1", tmp_path / "results/fiducial")
        )
        assert all((new[name].dims, new[name].units) == (old[name].dims, old[name].units) for name in old.variables)
    assert np.loadtxt(tmp_path / "results/fiducial/spectrum.txt").shape == (119, 4)
