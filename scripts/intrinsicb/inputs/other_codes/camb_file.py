"""What the keys of a CAMB parameter file mean."""

from intrinsicb.inputs.other_codes.ini import Ini
from intrinsicb.inputs.other_codes.neutrinos import Species, mass_from_density, massive_neutrinos, temperature_of
from intrinsicb.inputs.other_codes.spellings import QUANTITY, Blocked, Given, Parameters
from intrinsicb.inputs.plain.messages import error

PLAIN_KEYS = {  # CAMB's key: our spelling, and CAMB's default if it has one
    "hubble": ("H0", None),
    "ombh2": ("ombh2", None),
    "omch2": ("omch2", None),
    "temp_cmb": ("T_cmb", 2.7255),
    "helium_fraction": ("Y_p", 0.24),
    "scalar_amp": ("A_s", None),
    "scalar_spectral_index": ("n_s", None),
    "pivot_scalar": ("k_pivot", 0.05),
}
KEYS = (
    *PLAIN_KEYS,
    "use_physical",
    "omnuh2",
    "massless_neutrinos",
    "massive_neutrinos",
    "nu_mass_eigenstates",
    "nu_mass_fractions",
    "nu_mass_degeneracies",
    "share_delta_neff",
    "reionization",
    "re_use_optical_depth",
    "re_optical_depth",
    "recombination_model",
)
# Output, accuracy, late times, and the details of physics that another key must switch on.
NO_BEARING = r"""
    output_\w+ | \w+_(file|filename|boost) | get_\w+ | want_\w+
    | do_\w*(lensing|nonlinear|bispectrum|neutrinos|truncation) | do21cm | doredshiftlensing
    | l_(min|max_\w+) | k_eta_max_\w+ | transfer_.+ | bispectrum_.+ | accurate_\w+ | high_accuracy_default
    | (halofit|hmcode|nonlinear|spk)_\w+ | tensor_.+ | pivot_tensor | initial_(ratio|vector) | vector_mode
    | cmb_outputscale | alens | cs2_lam | wafile | evolve_\w+ | feedback_level | derived_parameters
    | lensing_method | lens_\w+ | massive_nu_approx | number_of_threads | min_l_logl_sampling
    | use_\w*template | highl_\w+ | version_check | re_(redshift|delta_redshift|ionization_frac|helium_\w+)
    | reion_\w+ | include_helium_fullreion | max_zrei | (limber|counts|line)_\w+ | redshift.*
    | num_redshiftwindows | use_mk | cosmorec_(runmode|accuracy) | recfast_(nz|\w*rosenbrock\w*)
"""


def _per_eigenstate(ini: Ini, key: str, eigenstates: int, default: list[float]) -> list[float]:
    values = ini.numbers(key) or default
    if len(values) != eigenstates:
        raise error(
            ini.entries[key].place if key in ini.entries else ini.place,
            f"{key} has {len(values)} values for nu_mass_eigenstates = {eigenstates}; give one for each, "
            "with decimal points",
        )
    return values


def _neutrinos(ini: Ini, T_cmb: float) -> Parameters:
    massless, omega = ini.number("massless_neutrinos"), ini.number("omnuh2")
    eigenstates = int(ini.number("nu_mass_eigenstates") or 1)
    counts = _per_eigenstate(ini, "massive_neutrinos", eigenstates, [0.0])
    if massless is None or massless < 0:
        found: Parameters = {"N_eff": ini.ask("N_eff", "massless_neutrinos is missing or negative")}
        return found | {"m_nu": Given("m_nu", 0.0, ini.place) if omega == 0 else ini.ask("m_nu", "N_eff is not known")}
    if not any(counts):
        degeneracies, N_eff = counts, massless
    elif ini.switch("share_delta_neff", True):
        N_eff = massless + sum(counts)
        degeneracies = [count * N_eff / (int(massless) + sum(counts)) for count in counts]
    else:
        degeneracies = _per_eigenstate(ini, "nu_mass_degeneracies", eigenstates, [])
        N_eff = massless + sum(degeneracies)
    found = {"N_eff": Given("N_eff", round(N_eff, 12), ini.entries["massless_neutrinos"].place)}
    if omega is None or omega < 0:
        return found | {"m_nu": ini.ask("m_nu", "omnuh2 is missing or negative")}
    if omega == 0:
        return found | massive_neutrinos(ini, [], N_eff, "omnuh2")
    if not all(counts) or not all(degeneracies):
        return found | {"m_nu": ini.ask("m_nu", "massive_neutrinos gives no neutrino to carry it", "omnuh2")}
    fractions = _per_eigenstate(ini, "nu_mass_fractions", eigenstates, [1.0])
    if abs(sum(fractions) - 1) > 1e-3:
        raise error(ini.entries["nu_mass_fractions"].place, "does not add up to 1; correct the fractions")
    species = [
        Species(count, total / count, mass_from_density(omega * fraction / count, total / count, T_cmb))
        for count, total, fraction in zip(counts, degeneracies, fractions, strict=True)
    ]
    return found | massive_neutrinos(ini, species, N_eff, "omnuh2")


def _optical_depth(ini: Ini) -> Given | Blocked:
    if not ini.switch("reionization", True):
        return Given("tau_reio", 0.0, ini.place)
    if ini.switch("re_use_optical_depth", True) and "re_optical_depth" in ini.entries:
        return ini.given("re_optical_depth", "tau_reio")
    if "re_redshift" in ini.entries:
        reason = "intrinsicb cannot solve for tau_reio from a redshift of reionization"
        return ini.ask("tau_reio", reason, "re_redshift")
    return ini.ask("tau_reio", "it gives no re_optical_depth in use, and CAMB has no default")


def parameters(ini: Ini) -> Parameters:
    """Our parameters, as CAMB would read them from the file."""
    if not ini.switch("use_physical", True):
        raise error(
            ini.entries["use_physical"].place,
            "F is a form that CAMB itself no longer reads; give ombh2, omch2, omnuh2 and omk",
        )
    found: Parameters = {}
    for key, (spelling, default) in PLAIN_KEYS.items():
        quantity = QUANTITY[spelling]
        if key in ini.entries:
            found[quantity] = ini.given(key, spelling)
        elif default is None:
            found[quantity] = ini.ask(spelling, f"{key} is missing, and CAMB has no default")
        else:
            found[quantity] = ini.default(quantity, spelling, default)
    found["tau_reio"] = _optical_depth(ini)
    return found | _neutrinos(ini, temperature_of(found))
