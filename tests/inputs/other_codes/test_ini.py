"""The syntax of parameter files, and its limits."""

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.other_codes.ini import MAX_INCLUDES, read_ini


def chain(folder, length, lines):
    for n in range(length):
        (folder / f"{n}.ini").write_text("".join(f"{word}({n + 1}.ini)\n" for word in lines))
    (folder / f"{length}.ini").write_text("h = 0.7\n")
    return folder / "0.ini"


def test_includes_up_to_the_limit_are_read(tmp_path):
    assert read_ini(chain(tmp_path, MAX_INCLUDES, ["INCLUDE"]), "file").number("h") == 0.7


@pytest.mark.parametrize(
    ("length", "lines"), [(MAX_INCLUDES + 1, ["DEFAULT"]), (21, ["INCLUDE", "INCLUDE"]), (21, ["DEFAULT", "INCLUDE"])]
)
def test_includes_past_the_limit_are_refused(tmp_path, length, lines):
    with pytest.raises(ConfigError, match=rf"^file: \S+, line \d: is past the limit of {MAX_INCLUDES} "):
        read_ini(chain(tmp_path, length, lines), "file")


def test_prose_between_the_settings_is_harmless(tmp_path):
    prose = "1) Hubble parameter (default: 'h' = 0.6)\nCase 2\n(default: 'h' = 1)\n(default: 'h' = 2)\n# theory:\n"
    (tmp_path / "a.ini").write_text(prose + "h =\nh = 0.7 (as measured)\nT_cmb = 2.7 K\n")
    ini = read_ini(tmp_path / "a.ini", "file")
    assert (ini.number("h"), ini.number("T_cmb")) == (0.7, 2.7)


@pytest.mark.parametrize(
    "text",
    [
        "params:\n  H0: 67.4\n  ombh2: 0.0224\n",
        "sampler:\n  mcmc:\n    burn_in: 0\ntheory: # CAMB\n  camb:\nparams: !defaults [common]\n",
        '{"params": {"H0": 67.4}}',
    ],
)
def test_an_input_of_cobaya_is_named(tmp_path, text):
    (tmp_path / "run.yaml").write_text(text)
    with pytest.raises(ConfigError, match=r"is an input of Cobaya.* under cosmology"):
        read_ini(tmp_path / "run.yaml", "file")
