"""The pinned environment."""

from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]


def test_pip_and_conda_have_the_same_pins():
    pins = [line for line in (ROOT / "envs/requirements.txt").read_text().splitlines() if "==" in line]
    assert yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"][-1] == {"pip": pins}
