"""Faults in files and solvers give clear errors, never numbers."""

import resource
import signal
from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr

import intrinsicb
from intrinsicb import DatasetError, NumericalError
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import FORMAT_VERSION, load_checked, make_dataset, save
from intrinsicb.thermal import recombination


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


def test_a_flipped_bit_is_noticed(stored):
    content = bytearray(stored.read_bytes())
    content[len(content) // 2] ^= 1
    stored.write_bytes(content)
    with pytest.raises(DatasetError, match="damaged"):
        intrinsicb.load(stored)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.drop_attrs(), "foreign"),
        (lambda d: d.assign_attrs(format_version=FORMAT_VERSION + 1), "format version 2.*Upgrade"),
        (lambda d: d.assign_attrs(kind="green"), "green dataset, not a transfer"),
        (lambda d: d.assign_attrs(parameters="{}"), "other parameters"),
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


def test_a_nan_is_not_lost_in_the_low_rank_factor(monkeypatch):
    monkeypatch.setattr("intrinsicb.quadrature.covariance.potential_power", lambda _: lambda k: k * np.nan)
    with pytest.raises(NumericalError, match=r"covariance: .* not finite"):
        intrinsicb.compute_spectrum()
