"""Layers of raw settings give one validated model."""

import contextlib
import math
import subprocess
import sys
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import intrinsicb
from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import MODEL_KEYS, resolve_model
from intrinsicb.inputs.other_codes.spellings import QUANTITY
from intrinsicb.inputs.plain.keys import keys_of
from intrinsicb.settings import limits, precision
from intrinsicb.settings.keys import GROUPS, Cosmology, Numerics, Settings

quick = settings(derandomize=True, max_examples=60, deadline=None, database=None)


def cosmology(*layers):
    return resolve_model(*({"cosmology": layer} for layer in layers))[0].cosmology


def test_no_input_gives_the_defaults_without_notes():
    model, notes = resolve_model({}, {"cosmology": None, "numerics": None})
    assert model == Settings(numerics=precision.resolve_numerics("default", {}))
    assert notes == []


def test_input_needs_no_numerical_library():
    code = "import sys, intrinsicb.inputs.config.study; print({'numpy', 'scipy', 'camb'} & set(sys.modules))"
    folder = Path(intrinsicb.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True).strip() == "set()"


@quick
@given(st.floats(0.55, 0.9), st.floats(0.03, 0.08), st.floats(0.15, 0.5), st.floats(2.6, 3.5))
def test_spellings_give_the_same_cosmology(h, baryons, dark, log_a):
    ours = {"H0": 100 * h, "Omega_b": baryons, "Omega_cdm": dark, "A_s": math.exp(log_a) / 1e10, "n_s": 0.96}
    theirs = {"h": h, "ombh2": baryons * h**2, "omega_cdm": dark * h**2, "ln10^{10}A_s": log_a, "ns": "0.96"}
    assert astuple(cosmology(theirs)) == pytest.approx(astuple(cosmology(ours)), rel=1e-13, abs=0)


def test_a_later_spelling_replaces_an_earlier_one():
    assert cosmology({"H0": 70}, {"h": 0.67}) == cosmology({"H0": 67})


def test_the_spelling_in_force_is_held_fixed():
    result = cosmology({"omega_b": 0.022, "Omega_cdm": 0.25}, {"H0": 50})
    assert (result.Omega_b, result.Omega_cdm) == pytest.approx((0.088, 0.25))


def test_neutral_values_of_missing_physics_are_accepted():
    assert cosmology({"omk": 0, "w": "-1.0", "w0": -1, "nrun": 0.0, "ic": "ad"}) == Cosmology()
    assert cosmology({"w0": -0.8, "n_run": 0.01}, {"w_0": -1, "running": 0}) == Cosmology()


def test_dark_energy_and_running_in_each_spelling():
    expected = Cosmology(w0=-0.7, wa=-0.5, n_run=0.01)
    for names in (("w0", "wa", "n_run"), ("w", "wa", "nrun"), ("w0_fld", "wa_fld", "alpha_s")):
        assert cosmology(dict(zip(names, (-0.7, -0.5, 0.01), strict=True))) == expected


def test_einstein_de_sitter_is_allowed():
    assert cosmology({"h": 0.5, "omega_b": 0.0125, "omega_cdm": 0.2375}).Omega_cdm == pytest.approx(0.95)


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        ({"H0": 67, "h": 0.67}, "cosmology: H0 and h both"),
        ({"OMEGA_B": 0.04}, "cosmology.OMEGA_B: is ambiguous"),
        ({"omegab": 0.04}, "ambiguous"),
        ({"n_ss": 1}, "did you mean n_s"),
        ({"Omega_bh2": 0.022}, "did you mean ombh2"),
        ({"H0": 67, 5: None}, "comma"),
        ({"H0": None}, "cosmology.H0: has no value"),
        ({"H0": 0.67}, "write h: 0.67"),
        ({"h": 67}, "write H0: 67"),
        ({"A_s": 3.04}, "write logA: 3.04"),
        ({"logA": 2.1e-9}, "write A_s: 2.1e-09"),
        ({"logA": 1e4}, "cosmology.logA: .*out of range"),
        ({"ombh2": 0.3}, "cosmology.ombh2: 0.3 gives Omega_b = 0.61"),
        ({"omch2": 0.49}, "negative Lambda; lower Omega_b or omch2"),
        ({"m_nu": 2}, "relativistic"),
        ({"m_nu": 0.06, "N_eff": 1, "N_massive": 3}, "too small for N_massive"),
        ({"N_massive": 1.5}, "whole number"),
        ({"omk": 0.01}, "cosmology.omk: .*curvature"),
        ({"w_0": -0.9}, "dark energy.*write w0"),
        ({"beta_s": 0.01}, "running of the running"),
        ({"w0": -0.9, "w": -1}, "w0 and w both"),
        ({"w0": -0.5, "wa": 1, "sigma8": 0.8}, "^cosmology.w0 = -0.5 and wa = 1: .*lower w0 or wa$"),
        ({"tau": 0.055, "deltazrei": 1}, "deltazrei: .*did you mean reionization.width"),
        ({"ic": "ad&cdi"}, "isocurvature"),
        ("planck.ini", "{file: planck.ini}"),
    ],
)
def test_wrong_cosmologies_name_the_key_and_the_way_out(layer, message):
    with pytest.raises(ConfigError, match=message):
        cosmology(layer)


@pytest.mark.parametrize(
    ("key", "value", "intent"),
    [("Omega_b", 0.0224, "omega_b"), ("Omega_cdm", 0.12, "omega_cdm"), ("omega_b", 0.049, "Omega_b")],
)
def test_mistakes_of_scale_are_warned_of(key, value, intent):
    (note,) = resolve_model({"cosmology": {key: value}})[1]
    assert note.warning
    assert f"write {intent}: {value}" in note.text


@pytest.mark.parametrize(
    ("section", "keys", "text"),
    [
        ("telescope", {"beam": 0.4}, "degrees"),
        ("telescope", {"beam": 0.0067}, "radians"),
        ("telescope", {"noise": 1e-6}, "like K"),
        ("telescope", {"noise": 2.9e-4}, "radians"),
        ("telescope", {"frequency": 1.2}, "THz"),
        ("reionization", {"k_gas": 5, "gas": "linear"}, "no effect without reionization.gas: nonlinear"),
        ("reionization", {"bubble_bias": 6}, "no effect without reionization.bubble_radius"),
        ("reionization", {"bubble_scatter": 0.3, "gas": "nonlinear"}, "no effect without reionization.bubble_radius"),
    ],
)
def test_another_unit_and_a_key_without_effect_are_warned_of(section, keys, text):
    (note,) = resolve_model({section: keys})[1]
    assert note.warning
    assert note.text.startswith(f"{section}.{next(iter(keys))}: ")
    assert text in note.text


@pytest.mark.parametrize(
    "layers",
    [
        [{"telescope": {"beam": 1, "noise": 0.1, "frequency": 20, "f_sky": 1, "l_min": 80, "l_max": 80}}],
        [{"telescope": {"beam": 0, "noise": 0, "residual_lensing": 0}}],
        [{"telescope": {"beam": 0.4}}, {"telescope": {"beam": 1.4}}],
        [{"reionization": {"k_gas": 5, "bubble_bias": 3}}, {"reionization": {"gas": "nonlinear", "bubble_radius": 5}}],
    ],
)
def test_real_and_ideal_telescopes_and_complete_gases_get_no_note(layers):
    assert resolve_model(*layers)[1] == []


@pytest.mark.parametrize("earlier", [{}, {"tau_reio": 0.0, "N_eff": 3.0}])
def test_a_spelling_of_class_alone_gets_a_note_of_the_papers_defaults(earlier):
    keys = {"h": 0.68, "omega_b": 0.0224, "omega_cdm": 0.12, "n_s": 0.965}
    assert resolve_model({"cosmology": earlier}, {"cosmology": keys | {"logA": 3.04}})[1] == []
    (note,) = resolve_model({"cosmology": earlier}, {"cosmology": keys | {"ln10^{10}A_s": 3.04}})[1]
    assert "the paper's: T_cmb = 2.726, Y_p = 0.24, N_eff = 3, tau_reio = 0." in note.text


@pytest.mark.parametrize(("preset", "l_exact"), [("fast", 100), ("default", 300), ("converged", 600)])
def test_the_preset_reaches_reionization_and_yields_to_its_keys(preset, l_exact):
    late = resolve_model({"reionization": {"k_max": 2}}, {"precision": preset})[0].reionization
    assert (late.l_exact, late.k_max) == (l_exact, 2)


def test_text_and_numpy_values_give_plain_settings():
    typed = {"numerics": {"l_max": 1500}, "direct_b_source": False, "vegas": {"ell": [100, 1000]}}
    text = {"numerics": "{l_max: 15e2}", "direct_b_source": "false", "vegas": {"ell": "[1000, 100, 100]"}}
    arrays = typed | {"numerics": {"l_max": np.float64(1500)}, "vegas": {"ell": np.array([1000, 100])}}
    assert len({repr(resolve_model(layer)) for layer in (typed, text, arrays)}) == 1


def test_a_version_may_arrive_as_a_number():
    assert resolve_model({"recombination": {"version": 1.4}})[0].recombination.version == "1.4"


def test_explicit_numerics_win_over_a_later_preset():
    model, _ = resolve_model({"numerics": {"n_l": 3}}, {"precision": "converged"})
    assert model.numerics == precision.resolve_numerics("converged", {"n_l": 3})
    assert model.numerics.n_l == 3


@pytest.mark.parametrize(
    ("value", "groups"),
    [("complete_collision", GROUPS), (GROUPS[1], GROUPS[1:2]), (GROUPS[::-1], GROUPS), ("all", GROUPS[:3])],
)
def test_sources_come_in_the_order_of_the_groups(value, groups):
    assert resolve_model({"sources": value})[0].sources == groups


def test_bb_is_always_among_the_spectra():
    assert resolve_model({"spectra": ["TT", "ee"]})[0].spectra == ("BB", "EE", "TT")


@pytest.mark.parametrize(("l_max", "ell"), [(500, (100,)), (50, (50,))])
def test_default_vegas_multipoles_follow_l_max(l_max, ell):
    assert resolve_model({"method": "vegas", "numerics": {"l_max": l_max}})[0].vegas.ell == ell


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        ({"numerix": {}}, "numerix: unknown key; did you mean numerics"),
        ({"H0": 67}, "write cosmology: {H0"),
        ({"numerics": {"lmax": 5}}, "numerics.lmax: unknown key; did you mean l_max"),
        ({"numerics": {"n_l": 1}}, "numerics.n_l: 1 is out of range"),
        ({"numerics": [1]}, "numerics: expected a section"),
        ({"recombination": {"table_sha256": "0"}}, "unknown key"),
        ({"precision": "fats"}, "did you mean fast"),
        ({"sources": []}, "sources: is empty"),
        ({"method": "vegas", "spectra": "EE"}, "spectra: .*BB only"),
        ({"vegas": {"ell": 600}, "numerics": {"l_max": 500}}, "vegas.ell: 600 is above l_max"),
        ({"telescope": {"frequency": 1.5e11}}, "telescope.frequency: .*looks like Hz"),
        ({"reionization": {"frequency": 1.5e5}}, "reionization.frequency: .*looks like MHz"),
        ({"telescope": {"frequency": 0.15}}, "looks like THz"),
        ({"telescope": {"f_sky": 60}}, "telescope.f_sky: .*percentage; if so, write 60e-2"),
        ({"telescope": {"residual_lensing": 25}}, "telescope.residual_lensing: .*percentage"),
        ({"telescope": {"l_min": 301, "l_max": 300}}, "telescope.l_min: 301 is above telescope.l_max = 300"),
        ({"telescope": {"l_max": 20}}, "telescope.l_min: 30 is above"),
        ({"telescope": {"l_min": 3001}}, "above telescope.l_max = 3000"),
        ({"three_point": {"ell": [10, 10]}}, "three_point.ell: has 2 values; give 3"),
        ({"three_point": {"ell": [10, 10, 4], "m": [5, -5]}}, "three_point.m: .* multipole 4"),
    ],
)
def test_wrong_settings_name_the_key_and_the_way_out(layer, message):
    with pytest.raises(ConfigError, match=message):
        resolve_model(layer)


def test_the_presets_see_the_cosmology_and_the_recombination(monkeypatch):
    seen = []
    monkeypatch.setattr(precision, "with_preset", lambda model, *_: seen.append(model) or model)
    resolve_model({"cosmology": {"H0": 40}, "recombination": {"version": "1.4"}})
    assert [(model.cosmology.H0, model.recombination.version) for model in seen] == [(40, "1.4")]


def test_limits_are_checked(monkeypatch):
    def refuse(model):
        raise ConfigError(f"numerics.l_max: {model.numerics.l_max} is too much")

    monkeypatch.setattr(limits, "check_limits", refuse)
    with pytest.raises(ConfigError, match="77 is too much"):
        resolve_model({"numerics": {"l_max": 77}})


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text("01.,e-[]{}: ", max_size=6)
anything = scalars | st.lists(scalars, max_size=3)
keys = st.sampled_from([*QUANTITY, *keys_of(Numerics), "ell", "m", "version", "omk", 3])


@settings(quick, max_examples=200)
@given(st.sampled_from(MODEL_KEYS), anything | st.dictionaries(keys, anything, max_size=2))
def test_any_input_gives_finite_settings_or_a_config_error(key, value):
    with contextlib.suppress(ConfigError):
        assert all(map(math.isfinite, astuple(resolve_model({key: value})[0].cosmology)))


@pytest.mark.parametrize(("first", "second"), [("telescope", "reionization"), ("reionization", "telescope")])
def test_the_frequency_is_one_setting_in_two_sections(first, second):
    def frequencies(*layers):
        settings, _ = resolve_model(*layers)
        return {settings.telescope.frequency, settings.reionization.frequency}

    early = {first: {"frequency": 90}}
    assert frequencies(early) == frequencies(early | {second: {"frequency": None}}) == {90}
    assert frequencies(early, {second: {"frequency": 220}}) == {220}
    assert frequencies(early, {second: {"frequency": None}}) == {None}
    with pytest.raises(ConfigError, match=r"telescope\.frequency and reionization\.frequency: .* 90 and 220"):
        frequencies(early | {second: {"frequency": 220}})
