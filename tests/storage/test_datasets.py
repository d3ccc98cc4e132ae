"""Faults in files and solvers give clear errors, never numbers."""

import os
import resource
import signal
from types import SimpleNamespace

import netCDF4
import numpy as np
import pytest
import xarray as xr

import intrinsicb
from intrinsicb import DatasetError, NumericalError
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.checksum import MARK, POSITION_BYTES, RECORD_BYTES
from intrinsicb.storage.datasets import FORMAT_VERSION, load_checked, make_dataset, save
from intrinsicb.thermal import recombination
from support.models import model


def dataset(values):
    return make_dataset("transfer", Settings(), {"A": ("k", values, "1", "potential")}, {})


@pytest.fixture
def stored(tmp_path):
    save(dataset(np.linspace(1, 2, 50_000)), tmp_path / "a.nc")
    return tmp_path / "a.nc"


def test_a_dataset_comes_back_whole(stored):
    xr.testing.assert_identical(intrinsicb.load(stored), dataset(np.linspace(1, 2, 50_000)))


@pytest.mark.parametrize("kept", [0, 0.001, 0.5, 0.999])
def test_a_truncated_file_is_refused(stored, kept):
    stored.write_bytes(stored.read_bytes()[: int(kept * stored.stat().st_size)])
    with pytest.raises(DatasetError, match=r"a\.nc is truncated"):
        intrinsicb.load(stored)


EVERY_SORT = make_dataset(
    "covariance",
    Settings(),
    {
        "eta_0": ((), 14082.25, "Mpc", "a scalar"),
        "rank": ("group", [123456789, 2], "1", "integers"),
        "is_grid": ("group", [True, False], "1", "flags"),
    },
    {"group": (np.array(["modulation", "other"]), "1", "names")},
)


def test_no_flipped_bit_goes_unnoticed(tmp_path):
    save(EVERY_SORT, path := tmp_path / "a.nc")
    xr.testing.assert_identical(intrinsicb.load(path), EVERY_SORT)
    content = path.read_bytes()
    values = np.float64(14082.25).tobytes(), np.int64(123456789).tobytes(), b"modulation", b"a scalar", b'"H0"'
    anywhere = np.random.default_rng(0).integers(len(content), size=300)
    heading = range(mark := content.index(MARK), mark + len(MARK) + POSITION_BYTES)
    for position in {*map(content.index, values), *anywhere} - {*heading}:
        path.write_bytes(content[:position] + bytes([content[position] ^ 4]) + content[position + 1 :])
        with pytest.raises(DatasetError, match="damaged"):
            intrinsicb.load(path)


def test_the_checksum_covers_the_bytes_after_its_own_record(stored):
    content = stored.read_bytes()
    assert content.rindex(MARK) + RECORD_BYTES <= len(content)
    stored.write_bytes(content + b"more")
    with pytest.raises(DatasetError, match="checksum does not match"):
        intrinsicb.load(stored)


@pytest.mark.parametrize("name", ["spectrum.txt", "spectrum_camb.txt", "summary.txt"])
def test_a_text_table_points_to_its_dataset(stored, name):
    (table := stored.with_name(name)).write_text("# L BB\n2 1e-9\n")
    with pytest.raises(DatasetError, match=r"is text, not a dataset; load takes the datasets, which end in \.nc$"):
        intrinsicb.load(table)
    stored.rename(stored.with_name("spectrum.nc"))
    with pytest.raises(DatasetError, match=r"is text, not a dataset; load \S+/spectrum\.nc$"):
        intrinsicb.load(table)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"cosmology": {"N_eff": 3.1}}, "cosmology.N_eff = 3.0, not 3.1"),
        ({"numerics": {"n_l": 5}}, "numerics.n_l = 4, not 5"),
        ({"recombination": {"version": "1.4"}}, "recombination.version = 1.5.2, not 1.4"),
    ],
)
def test_a_dataset_to_compute_with_has_the_parameters_of_every_section(stored, keys, named):
    load_checked(stored, "transfer", model(cosmology={"A_s": 1e-9}))
    with pytest.raises(DatasetError, match=named):
        load_checked(stored, "transfer", model(keys))


def test_a_change_in_place_is_refused(stored):
    with netCDF4.Dataset(stored, "a") as file:
        file["A"][7] = 1.5
    with pytest.raises(DatasetError, match="changed in place"):
        intrinsicb.load(stored)


@pytest.mark.parametrize("read", [intrinsicb.load, xr.load_dataset])
def test_a_dataset_that_a_user_changed_and_saved_loads_with_a_warning(stored, read):
    changed = read(stored).isel(k=slice(10)).assign(B=("k", np.arange(10)))
    changed.to_netcdf(stored)
    with pytest.warns(UserWarning, match="saved by another program"):
        xr.testing.assert_identical(intrinsicb.load(stored), changed)


@pytest.mark.parametrize(("name", "message"), [("", "is a folder"), ("b.nc", "not exist"), ("a.nc/b", "not exist")])
def test_a_path_without_a_file_is_not_called_damaged(stored, name, message):
    with pytest.raises(DatasetError, match=message):
        intrinsicb.load(stored.parent / name)


def test_a_file_is_on_the_disk_before_it_has_its_name(tmp_path, monkeypatch):
    flushed, target = [], tmp_path / "a.nc"
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append((os.fstat(descriptor).st_ino, target.exists())))
    save(dataset(np.ones(3)), target)
    assert flushed == [(target.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


@pytest.mark.filterwarnings("ignore:.*saved by another program")
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.drop_attrs(), "foreign"),
        (lambda d: d.assign_attrs(format_version=FORMAT_VERSION + 1), "format version 3.*Upgrade"),
        (lambda d: d.assign_attrs(format_version=1), "older format version 1"),
        (lambda d: d.assign_attrs(format_version="one"), "foreign"),
        (lambda d: d.assign_attrs(kind="green"), "green dataset, not a transfer"),
        (lambda d: d.assign_attrs(parameters="{}"), "other parameters"),
        (lambda d: d.assign_attrs(source_digest="0"), "other code"),
        (lambda d: d.assign_attrs(camb_version="2.0.0"), "with CAMB 2.0.0"),
        (lambda d: d.assign(A=d.A.where(d.A < 1.5)), "A holds a NaN"),
    ],
)
def test_a_wrong_dataset_is_refused(stored, change, message):
    change(intrinsicb.load(stored)).to_netcdf(stored)
    with pytest.raises(DatasetError, match=message):
        load_checked(stored, "transfer", Settings())


def test_a_full_disk_leaves_the_old_file(stored):
    before, limits = stored.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, limits[1]))
    try:
        with pytest.raises(DatasetError, match=r"cannot write .*a\.nc.*full"):
            save(dataset(np.ones(500_000)), stored)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert stored.read_bytes() == before
    assert list(stored.parent.iterdir()) == [stored]


def test_what_a_kill_left_is_cleared_away(stored):
    stored.with_name(".a.nc.1.partial").write_text("half")
    save(dataset(np.ones(3)), stored)
    assert list(stored.parent.iterdir()) == [stored]


def test_a_failed_solver_is_an_error(monkeypatch):
    monkeypatch.setattr(recombination, "solve_ivp", lambda *_, **__: SimpleNamespace(success=False, message="stuck"))
    with pytest.raises(NumericalError, match=r"recombination.*stuck"):
        intrinsicb.compute_spectrum()


def test_a_nan_inside_a_stage_is_an_error(monkeypatch):
    monkeypatch.setattr("intrinsicb.first_order.modes.adiabatic_initial_conditions", lambda *_: {("D", 0): np.nan})
    with pytest.raises(NumericalError, match=r"transfer: .* not finite"):
        intrinsicb.compute_spectrum()


def test_a_nan_is_not_lost_in_the_convolution(monkeypatch):
    monkeypatch.setattr("intrinsicb.quadrature.covariance.potential_power", lambda _: lambda k: k * np.nan)
    with pytest.raises(NumericalError, match=r"covariance: .* not finite"):
        intrinsicb.compute_spectrum()
