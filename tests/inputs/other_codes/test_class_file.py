"""A CLASS file means here what it means to CLASS. The values written out are those of CLASS 3.4.1."""

import os

import numpy as np
import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.thermal.background import Background
from intrinsicb.thermal.history import History
from intrinsicb.thermal.recombination import recombination_history
from support.checks import assert_within
from support.parameter_files import resolve_file, told

PLAIN = {"h": 0.67, "omega_b": 0.0224, "omega_cdm": 0.12, "YHe": 0.245, "tau_reio": 0.05}
ONE_MASSIVE = {"N_ncdm": 1, "m_ncdm": 0.06}


def test_the_defaults_are_density_parameters_and_a_redshift(tmp_path):
    c = resolve_file(tmp_path, {"h": 0.73})[0].cosmology
    assert (c.Omega_b, c.Omega_cdm) == pytest.approx((0.0486773, 0.2612057), abs=1e-7)
    assert (c.Y_p, c.tau_reio) == pytest.approx((0.24668, 0.05841), rel=1e-3)
    beside = resolve_file(tmp_path, {"h": 0.73}, Y_p=0.24668)[0].cosmology
    assert (beside.Y_p, beside.tau_reio) == pytest.approx((0.24668, 0.05841), rel=1e-3)


def test_helium_comes_from_bbn_by_default(tmp_path):
    settings, notes = resolve_file(tmp_path, PLAIN | {"YHe": None})
    assert settings.cosmology.Y_p == pytest.approx(0.2453, abs=1.5e-4)
    assert "BBN gives Y_p = 0.245" in told(notes)


def test_derived_parameters(tmp_path):
    keys = {"100*theta_s": 1.0419, "omega_b": 0.0224, "omega_cdm": 0.12, "sigma8": 0.81, "n_s": 0.965, "z_reio": 8.0}
    c = resolve_file(tmp_path, keys)[0].cosmology
    assert (c.H0, c.A_s, c.tau_reio) == pytest.approx((67.898, 2.0281e-9, 0.05763), rel=1e-3, abs=0)


def test_neff_is_the_total(tmp_path):
    c = resolve_file(tmp_path, PLAIN | ONE_MASSIVE | {"Neff": 3.044})[0].cosmology
    assert (c.N_eff, c.m_nu) == (3.044, 0.06)


def test_the_old_name_of_n_ur_is_ambiguous_beside_massive_neutrinos(tmp_path):
    assert resolve_file(tmp_path, PLAIN | {"N_eff": 3.04})[0].cosmology.N_eff == 3.04
    with pytest.raises(ConfigError, match="ambiguous; write Neff for the total"):
        resolve_file(tmp_path, PLAIN | ONE_MASSIVE | {"N_eff": 3.044})
    settings, notes = resolve_file(tmp_path, PLAIN | ONE_MASSIVE | {"N_eff": 2.0308})
    assert settings.cosmology.N_eff == pytest.approx(3.044, abs=1e-4)
    assert "ambiguous" in told(notes, warning=True)


@pytest.mark.parametrize(
    "idle",
    [
        {"w0_fld": -0.9, "wa_fld": 0.1, "fluid_equation_of_state": "EDE", "Omega_EDE": 0.1},
        {"w_fld": -0.9},  # SONG's
        {"ksi_ncdm": 0.1, "a_idm_dr": 1e3, "T_ncdm": 0.3},
        {f"HSR_{n}": 0.01 for n in range(5)},
        {"f_eff": 1, "alpha_t": "scc", "n_t": 0, "tol_ncdm": 1e-3, "tight_coupling_approximation": 2},
    ],
)
def test_keys_that_class_never_reads_are_listed_as_unused(tmp_path, idle):
    settings, notes = resolve_file(tmp_path, PLAIN | {"Omega_fld": 0} | idle)
    assert settings == resolve_file(tmp_path, PLAIN)[0]
    assert f"unused: {', '.join(idle)}\n" in told(notes)
    assert not told(notes, warning=True)


@pytest.mark.parametrize("key", ["w0_fld", "w_fld"])
def test_a_fluid_in_place_of_lambda_has_the_age_that_class_gives(tmp_path, key):
    keys = PLAIN | {"h": 0.68, "Omega_Lambda": 0, key: -0.7, "wa_fld": -0.5, "alpha_s": 0.01}
    settings, notes = resolve_file(tmp_path, keys)
    c = settings.cosmology
    assert (c.w0, c.wa, c.n_run) == (-0.7, -0.5, 0.01)
    assert c == resolve_model({"cosmology": keys})[0].cosmology
    assert not told(notes, warning=True)
    assert_within(History(recombination_history(settings)).eta_0, 13934.6, 2e-4, what="age")


@pytest.mark.parametrize("key", ["w0_fld", "wa_fld"])
@pytest.mark.parametrize(
    ("shares", "message"),
    [
        ({}, "CLASS has no fluid .* add Omega_Lambda = 0"),
        ({"Omega_fld": 0.3}, "Omega_fld mixes"),
        ({"Omega_Lambda": 0.3}, "Omega_Lambda mixes"),
    ],
)
def test_a_fluid_without_room_or_beside_a_constant_is_refused(tmp_path, key, shares, message):
    with pytest.raises(ConfigError, match=f"{key}: {message}"):
        resolve_file(tmp_path, PLAIN | shares | {key: -0.9})
    assert resolve_file(tmp_path, PLAIN | shares | {key: -0.9}, w0=-0.8, wa=0)[0].cosmology.w0 == -0.8
    constant = resolve_file(tmp_path, PLAIN | shares | {"w0_fld": -1, "wa_fld": 0})[0]
    assert constant == resolve_file(tmp_path, PLAIN)[0]


def test_early_helium_counts_in_the_optical_depth(tmp_path):
    keys = PLAIN | {"tau_reio": None, "z_reio": 8, "helium_fullreio_redshift": 6}
    assert_within(resolve_file(tmp_path, keys)[0].cosmology.tau_reio, 0.05919, 1e-3, what="tau")


def test_theta_s_warns_sooner_where_the_angle_says_little_of_h0(tmp_path):
    keys = PLAIN | {"h": None, "100*theta_s": 1.0, "omega_b": 0.0195, "Omega_Lambda": 0}
    warned = ["H0 may be" in told(resolve_file(tmp_path, keys | {"w0_fld": w0})[1]) for w0 in (-0.8, -2)]
    assert warned == [False, True]


def test_the_exponent_of_the_tanh_counts_in_the_optical_depth(tmp_path):
    keys = PLAIN | {"h": 0.68, "tau_reio": None, "z_reio": 8, "reionization_exponent": 3, "reionization_width": 2}
    assert_within(resolve_file(tmp_path, keys)[0].cosmology.tau_reio, 0.05473, 1e-3, what="tau")
    with pytest.raises(ConfigError, match="reionization_exponent must be above 0"):
        resolve_file(tmp_path, keys | {"reionization_exponent": 0})


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({}, ""),
        ({"omega_b": 0.0195}, ""),
        ({"omega_b": 0.018}, "omega_b = 0.018"),  # H0 is 0.11% below CLASS's
        ({"omega_b": 0.03}, "omega_b = 0.03"),  # 0.12% above
        ({"omega_cdm": 0.19}, "omega_cdm = 0.19"),
        ({"omega_b": 0.0195, "omega_cdm": 0.15}, "omega_b = 0.0195"),
    ],
)
def test_theta_s_warns_where_h0_is_not_good_to_a_thousandth(tmp_path, keys, cause):
    warning = told(resolve_file(tmp_path, PLAIN | {"h": None, "100*theta_s": 1.04} | keys)[1], warning=True)
    assert (
        f"0.1% from CLASS's, as this cosmology is far from Planck's, most of all in {cause};" in warning
        if cause
        else not warning
    )


def generated(rng):
    """Any of CLASS's ways to give each parameter, or none."""
    uniform, pick = rng.uniform, lambda *options: options[rng.integers(len(options))]
    h, angle = uniform(0.6, 0.78), uniform(1.03, 1.05)
    keys = pick({}, {"h": h}, {"H0": 100 * h}, {"100*theta_s": angle}, {"theta_s_100": angle})
    baryons = [{"omega_b": uniform(0.019, 0.026)}, {"Omega_b": uniform(0.04, 0.055)}, {}]
    keys |= baryons[0] if angle in keys.values() else pick(*baryons)  # at fixed Omega_b, an angle may have no H0
    keys |= pick(
        {}, {pick("omega_cdm", "omega_m"): uniform(0.11, 0.15)}, {pick("Omega_cdm", "Omega_m"): uniform(0.25, 0.33)}
    )
    keys |= pick({}, {}, {"T_cmb": uniform(2.6, 2.8)}, {"omega_g": uniform(2.3e-5, 2.6e-5)})
    keys |= pick({}, {"YHe": "BBN"}, {"YHe": uniform(0.2, 0.3)})
    keys |= pick({}, {"A_s": 2.3e-9}, {"ln_A_s_1e10": 3.1}, {"sigma8": uniform(0.7, 0.9)}, {"S8": uniform(0.7, 0.9)})
    keys |= pick({}, {"n_s": uniform(0.9, 1.05), "k_pivot": 0.002})
    keys |= pick({}, {"tau_reio": 0.07}, {"z_reio": uniform(6, 12)}, {"reio_parametrization": "reio_none"})
    keys |= pick({}, {"reionization_width": uniform(0.2, 1.5), "helium_fullreio_redshift": uniform(2.5, 4.5)})
    keys |= pick({}, {}, {"recombination": "recfast"}, {"Omega_fld": 0, "w0_fld": -0.9})
    keys |= pick({}, {"N_ur": uniform(1, 3)}, {"Neff": uniform(3.1, 4)}, {"omega_ur": uniform(1e-5, 2e-5)})
    mass = uniform(0.02, 0.095)
    one = [{"m_ncdm": 3 * mass}, {"m_ncdm": mass, "deg_ncdm": 3}, {"omega_ncdm": mass / 93}]
    one += [{"m_ncdm": mass, "omega_ncdm": mass / 92}, {"m_ncdm": mass, "T_ncdm": 0.7137658555}]
    keys |= pick({}, {"N_ncdm": 2, "m_ncdm": f"{mass}, 0.01"}, *({"N_ncdm": 1} | some for some in one))
    fluid = {"Omega_Lambda": 0, "w0_fld": uniform(-1.2, -0.7), "wa_fld": uniform(-0.9, 0.2)}
    return keys | pick({}, {"alpha_s": uniform(-0.03, 0.03)} | ({} if "Omega_fld" in keys else fluid))


with_classy = pytest.mark.skipif(not os.getenv("TEST_AGAINST_CLASSY"), reason="needs classy and TEST_AGAINST_CLASSY=1")


def solved_by_classy(keys):
    from classy import Class

    theirs = Class()
    theirs.set(keys)
    theirs.compute(["primordial" if keys.get("output") else "thermodynamics"])
    return theirs


@with_classy
@pytest.mark.parametrize("seed", range(40))
def test_generated_files_against_classy(tmp_path, seed):
    keys = generated(np.random.default_rng(seed))
    keys |= {"output": "mPk"} if keys.keys() & {"sigma8", "S8"} else {"input_verbose": 0}
    c = resolve_file(tmp_path, keys)[0].cosmology
    assert c == resolve_model({"cosmology": keys})[0].cosmology
    unread = ["reionization_width", "helium_fullreio_redshift"] * ("reio_parametrization" in keys)
    unread += ["w0_fld"] * ("Omega_fld" in keys)
    theirs = solved_by_classy({key: value for key, value in keys.items() if key not in unread})  # it refuses those
    derived = theirs.get_current_derived_parameters(["H0", "YHe", "A_s", "n_s", "tau_reio"])
    assert_within(c.H0, derived["H0"], 1e-3, what="H0")
    assert_within(c.A_s, derived["A_s"], 5e-3, what="A_s")
    assert_within(c.tau_reio, derived["tau_reio"], 1e-2, scale=derived["tau_reio"] or 1e-3, what="tau")
    assert_within(c.Y_p, derived["YHe"], 1e-3, what="Y_p")
    expected = theirs.Omega_b(), theirs.Omega0_cdm(), theirs.T_cmb(), theirs.Neff(), derived["n_s"]
    assert_within((c.Omega_b, c.Omega_cdm, c.T_cmb, c.N_eff, c.n_s), expected, 2e-3, what="densities")
    a = np.array([1e-6, 3e-4, 1e-3, 1e-2, 0.5])
    assert_within(Background(c).hubble(a), [theirs.Hubble(1 / x - 1) * x for x in a], 1e-3, what="expansion")


@with_classy
@pytest.mark.parametrize(("omega_b", "omega_cdm"), [(0.012, 0.12), (0.032, 0.12), (0.0224, 0.07), (0.0224, 0.18)])
def test_far_from_planck_theta_s_is_that_of_class_with_recfast(omega_b, omega_cdm):
    """CAMB has no HyRec, whose departure from Recfast changes with the densities."""
    keys = {"100*theta_s": 1.04, "omega_b": omega_b, "omega_cdm": omega_cdm, "recombination": "recfast"}
    assert_within(
        resolve_model({"cosmology": keys})[0].cosmology.H0, 100 * solved_by_classy(keys).h(), 1e-3, what="far"
    )


@with_classy
@pytest.mark.parametrize("seed", range(60))
def test_h0_from_theta_s_is_good_to_a_thousandth_or_warned_of(seed):
    rng = np.random.default_rng(seed)
    h, reach = rng.uniform(0.5, 0.9), rng.uniform(0.1, 1)

    def near(usual, width):
        return usual * (1 + reach * width * rng.uniform(-1, 1))

    keys = {"YHe": near(0.245, 0.3), "N_ur": near(3.044, 0.7), "T_cmb": near(2.7255, 0.05), "tau_reio": 0.05}
    for name, density in (("b", near(0.0224, 0.25)), ("cdm", near(0.12, 0.5))):
        keys |= {f"omega_{name}": density} if rng.random() < 0.8 else {f"Omega_{name}": density / h**2}
    if rng.random() < 0.5:
        keys |= {"Omega_Lambda": 0, "w0_fld": rng.uniform(-1.5, -0.5), "wa_fld": rng.uniform(-1, 0.1)}
    angle = solved_by_classy(keys | {"h": h}).theta_s_100()
    try:
        settings, notes = resolve_model({"cosmology": keys | {"100*theta_s": angle}})
    except ConfigError:
        assert "Omega_b" in keys  # the angle then turns back as H0 grows, and the search may fail
        return
    if "H0 may be" not in told(notes, warning=True):
        assert_within(settings.cosmology.H0, 100 * h, 1e-3, what="H0 without a warning")
