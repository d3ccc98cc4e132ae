"""Named models, scans and sweeps on top of the fiducial model."""

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.settings import limits


def test_named_models_override_the_final_fiducial_model():
    study = resolve_study(
        {"cosmology": {"H0": 70}, "models": {"tilted": {"cosmology": {"n_s": 0.9}}, "old": {}}},
        {"cosmology": {"h": 0.6}, "models": {"tilted": {"numerics": {"n_l": 3}}, "old": None}},
    )
    tilted = study.models["tilted"]
    assert list(study.models) == ["fiducial", "tilted"]
    assert (tilted.cosmology.H0, tilted.cosmology.n_s, tilted.numerics.n_l) == (60, 0.9, 3)
    assert (study.scans, study.sweep_axes, study.sweep_points) == ({}, {}, {})


def test_later_scans_replace_or_drop_earlier_ones():
    study = resolve_study(
        {"scans": {"n_l": [2, 3], "n_a": [90], "n_k": [30], "l_max": [300]}},
        {"scans": {"n_l": "[3.0, 4]", "n_a": "null", "n_k": [], "closure": "truncation"}},
    )
    assert {key: list(points) for key, points in study.scans.items()} == {
        "n_l": [3, 4],
        "l_max": [300],
        "closure": ["truncation"],
    }
    assert study.scans["n_l"][3] == study.variant({"numerics": {"n_l": 3}})


def test_inherited_vegas_multipoles_block_only_vegas():
    base = {"vegas": {"ell": [50, 800]}, "scans": {"l_max": [100]}}
    study = resolve_study(base, {"models": {"short": {"numerics": {"l_max": 100}}}})
    assert study.models["short"].vegas.ell == study.scans["l_max"][100].vegas.ell == (50,)
    with pytest.raises(ConfigError, match=r"vegas\.ell: 800"):
        study.variant({"method": "vegas", "numerics": {"l_max": 100}})


def test_a_warning_is_given_once_and_names_its_place():
    study = resolve_study({"cosmology": {"Omega_b": 0.022}, "models": {"a": {}}, "sweep": {"Omega_c": [0.12]}})
    assert [note.text.split(":")[0] for note in study.notes] == ["cosmology.Omega_b", "sweep.Omega_c"]


@pytest.mark.parametrize(
    "name", ["a b", "../up", "$(ls)", "a\nb", "-x", "x" * 65, "fiducial", "Logs", "a.nc", 1.1, False]
)
def test_unsafe_model_names_are_refused(name):
    with pytest.raises(ConfigError, match=r"^models: the name"):
        resolve_study({"models": {name: {}}})


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        ({"modles": {}}, "did you mean models"),
        ({"models": {"a": {}, "A": {}}}, "only by case"),
        ({"models": {"a": None}}, "models.a: has no keys"),
        ({"models": {"a": {"scans": {}}}}, "models.a.scans: unknown key"),
        ({"models": {"p": {"cosmology": {"H0": 1}}}}, "^models.p.cosmology.H0: "),
        ({"scans": {"n_l": [2, 2.5]}}, "scans.n_l: expected a whole number"),
        ({"scans": {"H0": [60]}}, "go under sweep"),
    ],
)
def test_wrong_studies_name_the_place(layer, message):
    with pytest.raises(ConfigError, match=message):
        resolve_study(layer)


def test_a_limit_is_reported_at_its_model(monkeypatch):
    def refuse(model):
        if model.numerics.n_l == 3:
            raise ConfigError("numerics.n_l: too much")

    monkeypatch.setattr(limits, "check_limits", refuse)
    with pytest.raises(ConfigError, match=r"^models\.big\.numerics\.n_l: too much"):
        resolve_study({"models": {"big": {"numerics": {"n_l": 3}}}})


def test_a_variant_starts_from_a_named_model_or_a_point_of_the_sweep():
    study = resolve_study({"models": {"a": {"cosmology": {"n_s": 0.9}}}, "sweep": {"h": [0.6, 0.8], "n_s": [0.7]}})
    layer = {"sources": "intrinsic"}
    assert study.variant(layer, of="a") == resolve_study({"cosmology": {"n_s": 0.9}}, layer).models["fiducial"]
    point = resolve_study({"cosmology": {"h": 0.8, "n_s": 0.7}}, layer).models["fiducial"]
    assert study.variant(layer, of=(0.8, 0.7)) == point


def test_the_keys_of_one_model_reach_no_other():
    first = {"reionization": {"width": 2, "bubble_bias": 3}, "numerics": {"n_l": 3}, "telescope": {"frequency": 90}}
    base = {"reionization": {"width": 1}, "numerics": {"l_max": 500}}
    study = resolve_study(base | {"models": {"first": first, "second": {"reionization": {"bubble_bias": 4}}}})
    assert study.models["fiducial"] == resolve_study(base).models["fiducial"]
    assert (study.models["second"].reionization.width, study.models["second"].numerics.n_l) == (1, 4)
    assert [note.text.split(".")[1] for note in study.notes] == ["first", "second"]
