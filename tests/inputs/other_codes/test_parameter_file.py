"""CAMB and CLASS parameter files."""

from dataclasses import astuple

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import resolve_model
from support.parameter_files import text_of, told

CAMB = {
    "hubble": 68,
    "ombh2": 0.022,
    "omch2": 0.12,
    "omnuh2": "0.645E-03",
    "omk": 0,
    "w": -1,
    "helium_fraction": 0.245,
    "massless_neutrinos": 2.044,
    "massive_neutrinos": 1,
    "nu_mass_degeneracies": "",
    "scalar_amp(1)": "2.1d-9",
    "scalar_spectral_index": 0.96,
    "reionization": "T",
    "re_use_optical_depth": "T",
    "re_optical_depth": 0.05,
    "re_redshift": 11,
    "RECFAST_fudge": 1.14,
    "RECFAST_Hswitch": "T",
    "l_max_scalar": 2500,
}
CLASS = {
    "h": 0.68,
    "omega_b": 0.022,
    "omega_cdm": 0.12,
    "N_ur": 2.044,
    "N_ncdm": 1,
    "m_ncdm": 0.06,
    "T_ncdm": "0.71376586 # instantaneous decoupling",
    "YHe": 0.245,
    "A_s": 2.1e-9,
    "n_s": 0.96,
    "tau_reio": 0.05,
    "format": "camb",
}
OURS = {"H0": 68, "omega_b": 0.022, "omega_cdm": 0.12, "T_cmb": 2.7255, "Y_p": 0.245, "N_eff": 3.044}
OURS |= {"m_nu": 0.06, "A_s": 2.1e-9, "n_s": 0.96, "tau_reio": 0.05}


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", earlier=None, **further):
        path = tmp_path / "my model.ini"
        path.write_bytes((content if isinstance(content, str) else text_of(content)).encode(encoding))
        model, notes = resolve_model({"cosmology": earlier}, {"cosmology": {"file": path, **further}})
        return model.cosmology, notes

    return read


def same_as(**changes):
    cosmology = resolve_model({"cosmology": OURS}, {"cosmology": changes})[0].cosmology
    return pytest.approx(astuple(cosmology), rel=1e-3, abs=0)


@pytest.mark.parametrize(("keys", "unused"), [(CAMB, "re_redshift, l_max_scalar"), (CLASS, "format")])
def test_both_codes_give_the_same_cosmology(read, keys, unused):
    cosmology, notes = read(keys, earlier={"T_cmb": 3, "k_pivot": 0.002, "N_massive": 3, "w0": -0.8})
    assert astuple(cosmology) == same_as()
    assert not any(note.warning for note in notes)
    assert any(note.text.endswith(f"unused: {unused}") for note in notes)
    assert any("defaults: T_cmb = 2.7255, " in note.text for note in notes)


def test_a_file_that_camb_writes_gives_what_camb_was_given(tmp_path):
    import camb

    keys = {"H0": 61, "ombh2": 0.021, "omch2": 0.13, "mnu": 0.2, "num_massive_neutrinos": 2, "nnu": 3.3}
    keys |= {"YHe": 0.26, "TCMB": 2.7, "tau": 0.07, "As": 2e-9, "ns": 0.95, "pivot_scalar": 0.002}
    camb.set_params(**keys).write_ini(str(tmp_path / "camb.ini"))
    from_file, notes = resolve_model({"cosmology": {"file": tmp_path / "camb.ini"}})
    direct, _ = resolve_model({"cosmology": keys})
    assert astuple(from_file.cosmology) == pytest.approx(astuple(direct.cosmology), rel=1e-3, abs=0)
    assert [note.text for note in notes if note.warning and "Recfast" not in note.text] == []


def test_a_file_as_people_save_it(read):
    messy = "My model\n[cosmology]\n\n" + text_of(CLASS).replace(" = ", "\t=\t").replace("0.68", '"68E-2";')
    assert read(messy.replace("\n", "\r\n"), "utf-16") == read(CLASS)


def test_further_keys_hold_the_physical_densities_fixed(read):
    assert astuple(read(CAMB, h=0.6)[0]) == same_as(H0=60)


def test_includes_are_relative_to_the_including_file(read, tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base/outer.ini").write_text("INCLUDE(inner.ini)\n")
    (tmp_path / "base/inner.ini").write_text(text_of(CAMB))
    assert astuple(read("DEFAULT(base/outer.ini)\nscalar_amp = 3e-9\n")[0]) == same_as(A_s=3e-9)
    with pytest.raises(ConfigError, match="given twice"):
        read("INCLUDE(base/outer.ini)\nhubble = 60\n")


@pytest.mark.parametrize(
    ("keys", "message", "remedy"),
    [
        (CLASS | {"reio_parametrization": "reio_inter"}, "give tau_reio", {"tau": 0.05}),
        (CLASS | {"sigma8": 0.8}, "A_s and sigma8 set the same", {"A_s": 2.1e-9}),
        (CLASS | {"Omega_k": 0.01}, "Omega_k: .*curvature", {"omk": 0}),
        (CAMB | {"re_use_optical_depth": "F", "re_redshift": None}, "re_redshift is missing", {"tau_reio": 0.05}),
        (CAMB | {"w0": -0.9}, "write w0", {"w0": -1}),
        (CAMB | {"omch2": None}, "omch2 is missing", {"omch2": 0.12}),
    ],
)
def test_what_a_file_leaves_open_is_asked_for(read, keys, message, remedy):
    with pytest.raises(ConfigError, match=message):
        read(keys, earlier=OURS)
    assert astuple(read(keys, **remedy)[0]) == same_as()


@pytest.mark.parametrize(
    ("keys", "changes"),
    [
        (CAMB | {"omnuh2": 0}, {"m_nu": 0}),
        (CAMB | {"w": -0.7, "wa": -0.5, "scalar_nrun(1)": 0.01}, {"w0": -0.7, "wa": -0.5, "n_run": 0.01}),
        (CAMB | {"reionization": "F"}, {"tau_reio": 0}),
        (CAMB | {"massless_neutrinos": 0.044, "massive_neutrinos": 3}, {"N_massive": 3}),
        (CAMB | {"share_delta_neff": "F", "nu_mass_degeneracies": 1.015}, {"N_eff": 3.059}),
        (CLASS | {"N_ur": 2.0308, "T_ncdm": None}, {}),
        (CLASS | {"N_ur": None, "N_eff": 2.044}, {}),
        (CLASS | {"N_ur": None, "omega_ur": 1.148e-5, "Omega_g": 5.348e-5}, {}),
        (CLASS | {"N_ur": 0.00441, "T_ncdm": None, "deg_ncdm": 3}, {"m_nu": 0.18, "N_massive": 3}),
        (CLASS | {"N_ur": 1.0176, "T_ncdm": None, "N_ncdm": 2, "m_ncdm": "0.01,0.05"}, {"N_massive": 2}),
        (CLASS | {"N_ur": 2.0308, "T_ncdm": None, "m_ncdm": None, "omega_ncdm": 0.06 / 93.14}, {}),
        (CLASS | {"omega_cdm": None, "Omega_m": (0.142 + 0.06 / 94.07) / 0.68**2}, {}),
        (CLASS | {"N_ncdm": ""}, {"m_nu": 0, "N_eff": 2.044}),
    ],
)
def test_conversions(read, keys, changes):
    assert astuple(read(keys)[0]) == same_as(**changes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CAMB | {"w0": -0.9}, "line 20, w0: .*not read here; write w0 as a further key"),
        (CAMB | {"scalar_nrunrun(1)": 0.01}, "running of the running"),
        (CLASS | {"nrun": 0.01}, "nrun: .*write n_run"),
        (CLASS | {"fluid_equation_of_state": "EDE"}, "early dark energy"),
        (CAMB | {"initial_condition": 2}, "isocurvature"),
        (CAMB | {"dark_energy_model": "EarlyQuintessence"}, "dark energy"),
        (CAMB | {"use_physical": "F"}, "give ombh2"),
        (CAMB | {"temp_cbm": 2.8}, "did you mean temp_cmb"),
        (CAMB | {"ns": 0.9}, "ns: is no key of CAMB"),
        (CAMB | {"hubble": 0.68}, "hubble: 0.68 looks like h"),
        (CAMB | {"hubble": "68,5"}, "comma"),
        (CLASS | {"H0": 68}, "h and H0 set the same"),
        (CLASS | {"h": None, "H_0": 68}, "did you mean H0"),
        (CLASS | {"Tcmb": 2.8}, "did you mean T_cmb"),
        (CLASS | {"ic": "ad,cdi"}, "isocurvature"),
        (CLASS | {"DM_annihilation_efficiency": 1e-23}, "annihilating"),
        (CLASS | {"Omega_smg": -1}, "modified gravity"),
        (CAMB | {"omaxh2": 0.01}, "omaxh2: .*a further component"),
        (CLASS | {"T_ncdm": 0.3}, "sterile"),
        (CLASS | {"m_ncdm": "0,06"}, "2 values for N_ncdm = 1"),
        (text_of(CLASS) + "T_cmb: 2.8\n", "line 13: has no equals sign"),
        ("DEFAULT(my model.ini)", "includes itself"),
        ("DEFAULT(absent.ini)", "line 1: .*absent.ini: no such file"),
        ("", "no key of CAMB or CLASS"),
    ],
)
def test_faulty_files_name_the_key(read, content, message):
    with pytest.raises(ConfigError, match=rf"^cosmology\.file: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("keys", "key", "value"),
    [
        (CAMB, "RECFAST_fudge", 1.3),
        (CAMB, "RECFAST_Hswitch", "F"),
        (CLASS, "recombination", "HyRec"),
        (CLASS, "Omega_Lambda", 0.7),
        (CLASS, "gravity_model", "galileon"),
        (CLASS, "reio_parametrization", "reio_half_tanh"),
        (CLASS, "reionization_exponent", 3),
        (CLASS | {"tau_reio": None, "z_reio": 8}, "helium_fullreio_redshift", 6),
        (CLASS, "helium_fullreio_width", 1),
        (CLASS | {"Omega_Lambda": 0, "w0_fld": -0.9}, "cs2_fld", 0.01),
        (CLASS | {"modes": "s,t"}, "n_t", 0.5),
        (CLASS | {"YHe": "BBN"}, "sBBN file", "mine.dat"),
        (CLASS, "A_L", 1.2),
        (CLASS, "recfast_photoion_dependence", "Trad"),
        (CAMB, "re_ionization_frac", 1),
        (CAMB | {"re_use_optical_depth": "F"}, "re_ionization_frac", 0.5),
        (CAMB, "include_helium_fullreion", "F"),
        (CAMB, "re_helium_redshift", 6),
        (CAMB, "reion_include_heating", "T"),
        (CAMB | {"w": -0.9}, "cs2_lam", 0.01),
        (CAMB | {"get_tensor_cls": "T"}, "tensor_spectral_index", 0.5),
        (CAMB | {"get_tensor_cls": "T"}, "pivot_tensor", 0.002),
        (CAMB, "Alens", 1.2),
        (CAMB | {"scalar_amp(1)": None, "sigma8": 0.8}, "transfer_power_var", 8),
    ],
)
def test_settings_that_may_change_the_physics_are_warned_of(read, keys, key, value):
    notes = read(keys | {key: value})[1]
    (warning,) = [note for note in notes if note.warning]
    assert key in warning.text
    assert key == "gravity_model" or not [note for note in notes if key in note.text.partition("unused: ")[2]]


@pytest.mark.parametrize(
    ("keys", "harmless"),
    [
        (CAMB, {"cs2_lam": 0.1, "tensor_spectral_index": 0.5, "pivot_tensor": 0.002, "transfer_power_var": 8}),
        (CAMB, {"re_ionization_frac": "-1.0", "re_helium_delta_redshift": "0.40", "include_helium_fullreion": "T"}),
        (CAMB | {"get_tensor_cls": "T"}, {"tensor_spectral_index": "0.0", "pivot_tensor": 0.05}),
        (CAMB | {"reionization": "F"}, {"re_ionization_frac": 0.5}),
        (CLASS, {"binned_reio_num": 3, "n_t": 0.5, "r": 1, "sBBN file": "mine.dat", "reionization_exponent": 1.5}),
    ],
)
def test_settings_that_change_nothing_are_just_listed(read, keys, harmless):
    notes = read(keys | harmless)[1]
    assert "not followed" not in told(notes)
    assert f"{', '.join(harmless)}\n" in told(notes)


def test_a_history_stays_warned_of_when_its_depth_is_given_beside_the_file(read):
    notes = read(CLASS | {"reio_parametrization": "reio_inter", "reio_inter_num": 8}, tau=0.06)[1]
    assert "reio_parametrization = reio_inter, reio_inter_num = 8: not followed" in told(notes, warning=True)


@pytest.mark.parametrize(
    ("keys", "key", "value", "instead"),
    [
        (CLASS, "non linear", "halofit", "reionization.gas"),
        (CLASS, "perturbed_recombination", "yes", "sources"),
        (CAMB | {"w": -0.9}, "dark_energy_model", "fluid", "PPF"),
        (CAMB | {"get_tensor_cls": "T"}, "initial_ratio", 0.1, "r is"),
    ],
)
def test_what_our_own_keys_decide_gets_a_note(read, keys, key, value, instead):
    assert f"{key} = {value}: not followed; here {instead}" in told(read(keys | {key: value})[1], warning=False)
