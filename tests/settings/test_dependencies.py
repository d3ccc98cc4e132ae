"""What each dataset depends on follows from the declarations of the keys."""

from dataclasses import fields

from intrinsicb.settings.dependencies import ENTERS, MADE_FROM, parameters_of, settings_from
from intrinsicb.settings.keys import SECTIONS
from support.models import OTHER, model


def test_every_key_enters_something_that_exists():
    assert set(ENTERS.values()) <= {*MADE_FROM, *(name for names in MADE_FROM.values() for name in names)}
    assert {f"{name}.{key.name}" for name, section in SECTIONS.items() for key in fields(section)} <= ENTERS.keys()


def test_only_intrinsic_changes_the_linear_system():
    numerics = {"n_l": 4, "eta_fs": 500, "k_max": 0.3, "l_cut": 9, "n_a": 60, "n_k": 20, "solver_boost": 1}
    for kind in ("transfer", "green"):
        paper, complete, intrinsic = (
            parameters_of(kind, model(numerics=numerics, sources=name))
            for name in ("all", "complete_collision", "intrinsic")
        )
        assert paper == complete != intrinsic
        assert settings_from(intrinsic).is_intrinsic


def test_a_slice_gives_back_its_settings():
    settings = model(cosmology=OTHER, sources="intrinsic", spectra="EE")
    assert settings_from(parameters_of("spectrum", settings)) == settings
