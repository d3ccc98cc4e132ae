"""The Python calls, the presets, the warnings, the limits and the launcher."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import intrinsicb
from intrinsicb import ConfigError, launcher
from intrinsicb.advice import accuracy_warnings
from intrinsicb.inputs.model import resolve_model
from intrinsicb.inputs.study import load_yaml, resolve_study
from intrinsicb.precision import PRESETS, resolve_numerics
from intrinsicb.settings import Settings
from intrinsicb.thermal.recombination import recombination_history

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        ("compute_spectrum", {"cosmolgy": {}}, "cosmology"),
        ("compute_spectrum", {"threads": 0}, "threads"),
        ("compute_spectrum", {"vegas": {"ell": [10]}}, "vegas: has no effect"),
        ("compute_spectrum", {"three_point": {"n_side": 8}}, "three_point: has no effect"),
        ("compute_source_groups", {"spectra": ["EE"]}, "spectra: has no effect"),
        ("compute_three_point", {"k1": [0.5]}, "k1"),
        ("compute_three_point", {"three_point": {"k": 0.5}}, "three_point.k"),
        ("compute_spectrum", {"numerics": {"n_a": 6000, "n_k": 2000}}, "GB of memory"),
        ("compute_spectrum", {"numerics": {"l_max": 20000, "k_max": 2, "l_boost": 50, "bessel_boost": 8}}, "as long"),
        ("compute_spectrum", {"cosmology": {"H0": 150}, "numerics": {"eta_fs": 5000}}, "eta_fs"),
    ],
)
def test_a_bad_call_names_its_cause(function, arguments, named):
    with pytest.raises(ConfigError, match=named):
        getattr(intrinsicb, function)(**arguments)


@settings(derandomize=True, deadline=None)
@given(st.sampled_from(list(PRESETS)), st.floats(100, 6000), st.floats(0.005, 3), st.integers(6, 500))
def test_explicit_keys_win_and_the_other_grids_follow_the_ranges(preset, eta_fs, k_max, n_k):
    chosen = resolve_numerics(preset, {"eta_fs": eta_fs, "k_max": k_max, "n_k": n_k})
    assert (chosen.eta_fs, chosen.k_max, chosen.n_k) == (eta_fs, k_max, n_k)
    assert resolve_numerics(preset, {"eta_fs": eta_fs + 500, "k_max": k_max + 0.5}).n_a > chosen.n_a


@pytest.fixture(scope="module")
def history():
    return recombination_history(Settings())


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_need_no_warning(history, preset):
    assert accuracy_warnings(resolve_model({"precision": preset})[0], history) == []


@pytest.mark.parametrize(("key", "value"), [("eta_fs", 320), ("k_max", 0.1), ("n_l", 2), ("n_a", 30), ("n_k", 12)])
def test_a_coarse_setting_gets_its_warning(history, key, value):
    (warning,) = accuracy_warnings(resolve_model({"numerics": {key: value}})[0], history)
    assert warning.startswith(f"numerics.{key}")


def test_the_shipped_config_is_the_default_model():
    assert resolve_study(load_yaml(ROOT / "config/config.yaml")).models == {"fiducial": Settings()}


def test_init_writes_a_config_and_never_overwrites_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["intrinsicb", "init"])
    launcher.main()
    config = tmp_path / "config/config.yaml"
    config.write_text(edited := config.read_text(encoding="utf-8").replace("H0: 70.0", "h: 0.61"), encoding="utf-8")
    with pytest.raises(SystemExit, match="exists"):
        launcher.main()
    assert config.read_text(encoding="utf-8") == edited

    launch = [sys.executable, "-c", "from intrinsicb.launcher import main; main()", "--dry-run", "spectrum"]
    done = subprocess.run(
        launch, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    )
    assert "H0 = 61" in done.stdout + done.stderr


def test_kernels_are_cached_where_neither_the_install_nor_home_can_be_written(tmp_path):
    (tmp_path / "__pycache__").touch()  # a file in the way stops even root
    (tmp_path / "square.py").write_text(
        "from intrinsicb.tools.compiled import kernel\n@kernel\ndef f(x): return x * x\n"
    )
    environment = {"PYTHONPATH": str(ROOT / "scripts"), "HOME": str(tmp_path / "__pycache__"), "TMPDIR": str(tmp_path)}
    call = [sys.executable, "-c", "from square import f; print(f(3), sum(f.stats.cache_hits.values()))"]
    outputs = [subprocess.check_output(call, cwd=tmp_path, env=environment, text=True).split() for _ in range(2)]
    assert outputs == [["9", "0"], ["9", "1"]]


def test_pip_and_conda_have_the_same_pins():
    pins = [line for line in (ROOT / "envs/requirements.txt").read_text().splitlines() if "==" in line]
    assert yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"][-1] == {"pip": pins}
