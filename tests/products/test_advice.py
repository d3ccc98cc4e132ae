"""Warnings about coarse settings."""

import pytest

from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.products.advice import accuracy_warnings
from intrinsicb.settings.precision import PRESETS


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_need_no_warning(paper, preset):
    assert accuracy_warnings(resolve_model({"precision": preset})[0], paper.recombination) == []


@pytest.mark.parametrize(("key", "value"), [("eta_fs", 320), ("k_max", 0.1), ("n_l", 2), ("n_a", 30), ("n_k", 12)])
def test_a_coarse_setting_gets_its_warning(paper, key, value):
    (warning,) = accuracy_warnings(resolve_model({"numerics": {key: value}})[0], paper.recombination)
    assert warning.startswith(f"numerics.{key}")


@pytest.mark.parametrize("preset", PRESETS)
def test_the_presets_of_intrinsic_need_no_warning(paper, preset):
    assert accuracy_warnings(resolve_model({"precision": preset, "sources": "intrinsic"})[0], paper.recombination) == []


@pytest.mark.parametrize(("key", "value"), [("eta_fs", 500), ("n_l", 4), ("k_max", 0.15), ("n_a", 72)])
def test_what_suits_the_paper_is_warned_of_with_intrinsic(paper, key, value):
    settings = resolve_model({"sources": "intrinsic", "numerics": {key: value}})[0]
    (warning,) = accuracy_warnings(settings, paper.recombination)
    assert warning.startswith(f"numerics.{key} = {value}")


def test_the_advice_stays_within_the_range_of_its_key(paper):
    settings = resolve_model({"sources": "intrinsic", "numerics": {"l_max": 20000}})[0]
    about_k_max, about_n_l = accuracy_warnings(settings, paper.recombination)
    assert about_k_max.endswith("raise it to 2.8")
    assert about_n_l.endswith("raise it to its limit, 40, or lower l_max")
