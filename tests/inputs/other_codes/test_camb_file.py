"""A CAMB file means here what it means to CAMB."""

import camb
import numpy as np
import pytest

from intrinsicb.first_order.camb_setup import camb_parameters
from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.thermal.background import Background
from support.checks import assert_within
from support.parameter_files import resolve_file, text_of, told

PLAIN = {"hubble": 67.3, "ombh2": 0.0224, "omch2": 0.12, "omnuh2": 0.000645, "massless_neutrinos": 2.044}
PLAIN |= {"massive_neutrinos": 1, "scalar_amp(1)": 2.1e-9, "scalar_spectral_index(1)": 0.965, "re_optical_depth": 0.054}
RECFAST_1_5_2 = {"RECFAST_fudge": 1.14, "RECFAST_Hswitch": "T", "RECFAST_He_rate_correction": "F"}


def generated(rng):
    """The keys of a valid file, with any of those left out that have a default."""
    uniform, pick = rng.uniform, lambda *options: options[rng.integers(len(options))]
    keys = {"get_scalar_cls": "F", "get_vector_cls": "F", "get_tensor_cls": "F", "get_transfer": "T", "omk": 0}
    keys |= {"transfer_kmax": 1, "transfer_k_per_logint": 0, "transfer_num_redshifts": 1}
    keys |= pick({"hubble": uniform(55, 85)}, {pick("thetastar", "cosmomc_theta"): uniform(0.0102, 0.0105)})
    keys |= {"ombh2": uniform(0.018, 0.028), "omch2": f"{uniform(0.11, 0.15):.6E}".replace("E", "d")}
    keys |= {pick("scalar_amp", "scalar_amp(1)"): uniform(1e-9, 3e-9), "scalar_spectral_index(1)": uniform(0.9, 1.05)}
    counts = pick([0], [1], [1], [2], [3], [2, 1])
    keys |= {"massive_neutrinos": " ".join(map(str, counts)), "omnuh2": uniform(2e-4, 2.5e-3) * any(counts)}
    keys |= {
        "massless_neutrinos": pick(3 - sum(counts) + 0.044, uniform(1, 4.5 - sum(counts))),
        "nu_mass_eigenstates": len(counts),
    }
    keys |= {"nu_mass_fractions": "0.8 0.2"} if len(counts) == 2 else {}
    keys |= pick({}, {"share_delta_neff": "F", "nu_mass_degeneracies": " ".join(str(1.015 * n) for n in counts)})
    keys |= {"reionization": pick("T", "T", "T", "F"), "re_use_optical_depth": pick("T", "F")}
    keys |= {"re_optical_depth": uniform(0.04, 0.1), "re_redshift": uniform(6, 12)}
    optional = {"temp_cmb": uniform(2.6, 2.8), "helium_fraction": uniform(0.2, 0.3), "pivot_scalar": 0.002}
    optional |= {"re_delta_redshift": uniform(0.2, 1.5), "re_ionization_frac": 1, "re_helium_redshift": uniform(2, 6)}
    optional |= {"include_helium_fullreion": "F", "RECFAST_He_rate_correction": "F"}
    optional |= {"w": uniform(-0.99, -0.8), "scalar_nrun(1)": uniform(-0.03, 0.03)}
    keys |= pick({}, {"dark_energy_model": "ppf", "wa": uniform(-0.5, 0.3)})
    return keys | {key: value for key, value in optional.items() if rng.random() < 0.5}


@pytest.mark.parametrize("seed", range(30))
def test_generated_files_against_read_ini(tmp_path, seed):
    rng = np.random.default_rng(seed)
    keys = generated(rng)
    parts = [{key: value for key, value in keys.items() if len(key) % 3 == n} for n in range(3)]
    (tmp_path / "included.ini").write_text(text_of(parts[0]))
    (tmp_path / "first.ini").write_text(text_of(parts[1] | dict.fromkeys(parts[2], 7)))
    (tmp_path / "second.ini").write_text(text_of(dict.fromkeys(parts[1], 7)))
    path = tmp_path / "top.ini"
    path.write_text("DEFAULT(first.ini)\nDEFAULT(second.ini)\nINCLUDE(included.ini)\n" + text_of(parts[2]))
    settings, theirs = resolve_model({"cosmology": {"file": path}})[0], camb.read_ini(str(path), no_validate=True)
    c, power, reionization = settings.cosmology, theirs.InitPower, theirs.Reion
    h = c.H0 / 100

    assert_within(c.H0, theirs.H0, 1e-12 if "hubble" in keys else 1e-3, what="H0")
    assert (c.Omega_b * h**2, c.Omega_cdm * h**2, c.T_cmb, c.Y_p, c.N_eff, c.A_s, c.n_s, c.k_pivot) == pytest.approx(
        (theirs.ombh2, theirs.omch2, theirs.TCMB, theirs.YHe, theirs.N_eff, power.As, power.ns, power.pivot_scalar),
        rel=1e-10,
        abs=0,
    )
    assert (c.w0, c.wa, c.n_run) == (theirs.DarkEnergy.w, theirs.DarkEnergy.wa, power.nrun)
    a = np.array([1e-6, 3e-4, 1e-3, 1e-2])
    expansion = camb.get_background(theirs, no_thermo=True).h_of_z(1 / a - 1) * a
    assert_within(Background(c).hubble(a), expansion, 5e-4, what="expansion")
    if not reionization.Reionization:
        assert c.tau_reio == 0
    elif reionization.use_optical_depth:
        assert (c.tau_reio, settings.reionization.width) == (reionization.optical_depth, reionization.delta_redshift)
    else:  # tau goes as (1 + z)^1.5
        theirs.WantCls = True  # without it CAMB leaves reionization out
        assert_within(
            (1 + reionization.get_zre(theirs, c.tau_reio)) ** 1.5, (1 + keys["re_redshift"]) ** 1.5, 0.01, what="tau"
        )


def test_keys_of_output_and_accuracy_are_listed_as_unused(tmp_path):
    harmless = {"DebugParam": 0.0, "print_fortran_warnings": "T", "AccurateReionization": "T", "AccuracyBoost": 2}
    harmless |= {"AccurateBB": "T", "tensor_spectral_index": 0, "re_helium_redshift": 3.5, "omega_baryon": 0.046}
    notes = resolve_file(tmp_path, PLAIN | harmless)[1]
    assert f"unused: {', '.join(harmless)}\n" in told(notes)
    assert not told(notes, warning=True)


@pytest.mark.parametrize("N_eff", [1.015, 2.0, 2.2, 2.5, 2.9, 5.0])
def test_the_mass_does_not_change_with_the_massless_neutrinos(tmp_path, N_eff):
    keys = {"massless_neutrinos": N_eff - 1.015, "share_delta_neff": "F", "nu_mass_degeneracies": 1.015}
    settings, notes = resolve_file(tmp_path, PLAIN | keys)
    assert (settings.cosmology.N_eff, settings.cosmology.m_nu) == pytest.approx((N_eff, 0.06), rel=1e-3)
    assert not told(notes, warning=True)


def test_recfast_keys_mean_what_camb_makes_of_them(tmp_path):
    assert "Recfast" not in told(resolve_file(tmp_path, PLAIN | RECFAST_1_5_2)[1])
    lowered = resolve_file(tmp_path, PLAIN | RECFAST_1_5_2 | {"RECFAST_fudge": 1.125})[1]
    assert "1.125, from which CAMB subtracts 0.015" in told(lowered, warning=True)
    assert "0.3% from Recfast 1.5.2" in told(resolve_file(tmp_path, PLAIN)[1])


def test_the_width_of_reionization_is_a_layer_like_any_other(tmp_path):
    (tmp_path / "wide.ini").write_text(text_of(PLAIN | {"re_delta_redshift": 1.5}))
    (tmp_path / "plain.ini").write_text(text_of(PLAIN))
    wide, plain = ({"cosmology": {"file": tmp_path / f"{name}.ini"}} for name in ("wide", "plain"))
    own = {"reionization": {"width": 1.0}}
    stacks = [[wide], [own, wide], [wide, own], [own | wide], [wide, plain]]
    assert [resolve_model(*layers)[0].reionization.width for layers in stacks] == [1.5, 1.5, 1.0, 1.0, 0.5]
    replaced = ["in place of the earlier" in told(resolve_model(*layers)[1]) for layers in [*stacks, [own, own | wide]]]
    assert replaced == [False, True, False, False, True, False]
    assert "width is 3" in told(resolve_file(tmp_path, PLAIN | {"re_delta_redshift": 4})[1], warning=True)


@pytest.mark.parametrize(
    ("key", "value", "z_re"),
    [("re_ionization_frac", 1, 7.571), ("re_ionization_frac", 0.5, 4.637), ("include_helium_fullreion", "F", 7.868)],
)
def test_another_history_keeps_its_depth_and_is_warned_of(tmp_path, key, value, z_re):
    """`z_re` is where CAMB's usual tanh has the optical depth that CAMB finds for the file."""
    keys = PLAIN | {"hubble": 68, "omnuh2": 0, "massless_neutrinos": 3.044, "massive_neutrinos": 0}
    keys |= {"helium_fraction": 0.245, "re_use_optical_depth": "F", "re_redshift": 8, key: value}
    settings, notes = resolve_file(tmp_path, keys)
    assert camb_parameters(settings).get_zre() == pytest.approx(z_re, abs=0.01)
    assert f"{key} = {value}: not followed; here the B mode of reionization" in told(notes, warning=True)
