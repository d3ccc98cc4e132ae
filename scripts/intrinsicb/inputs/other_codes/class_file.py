"""What the keys of a CLASS parameter file mean. SONG's files are such files too."""

from intrinsicb.inputs.other_codes import neutrinos as nu
from intrinsicb.inputs.other_codes.ini import Ini, Table
from intrinsicb.inputs.other_codes.lacking import COUPLINGS
from intrinsicb.inputs.other_codes.spellings import SOLVED, Blocked, Given, Parameters
from intrinsicb.inputs.plain.messages import error
from intrinsicb.settings.keys import Cosmology

PLAIN_KEYS = {  # alternatives, and CLASS 3's default; its densities stay as they are when h changes
    ("h", "H0", "100*theta_s", "theta_s_100"): 0.6781,
    ("Omega_b", "omega_b"): 0.0223828 / 0.6781**2,
    ("Omega_cdm", "omega_cdm"): 0.1201075 / 0.6781**2,
    ("T_cmb",): nu.STANDARD_T_CMB,
    ("A_s", "ln10^{10}A_s", "ln_A_s_1e10", "sigma8", "S8"): 2.100549e-9,
    ("n_s",): 0.9660499,
    ("k_pivot",): 0.05,
}
REIONIZATION: Table = {("z_reio", "tau_reio"): 7.6711}
HISTORY = {"helium_fullreio_redshift": "helium_redshift", "helium_fullreio_width": "helium_delta_redshift"}
HISTORY |= {"reionization_exponent": "exponent"}
KEYS = (
    *(key for keys in (*PLAIN_KEYS, *REIONIZATION) for key in keys),
    *(f"{omega}_{name}" for omega in ("Omega", "omega") for name in ("m", "g", "ur", "ncdm")),
    *("N_ncdm", "m_ncdm", "T_ncdm", "deg_ncdm", "N_ur", "Neff", "N_eff", "YHe", "Omega_Lambda", "Omega_fld"),
    *("reio_parametrization", "reionization_width", "recombination", "output"),
)
OMEGA_PHOTONS = 2.47298e-5  # Omega h^2 at the standard temperature
COOLING = (4 / 11) ** (1 / 3)  # the neutrinos' temperature over the photons'


def _idle_keys(ini: Ini) -> str:
    """The keys, as a pattern, that CLASS never reads with the file's other settings."""
    history, modes = ini.text("reio_parametrization", "reio_camb"), ini.entries.get("modes")
    idle_if = {
        COUPLINGS: True,  # their species are refused
        r"\w+_fld|use_ppf|fluid_equation_of_state|Omega_EDE": ini.has("Omega_fld", 0.0),
        r"ksi_ncdm|use_ncdm_psd_files": not ini.number("N_ncdm"),
        r"(binned_reio|many_tanh|reio_inter)_\w+": history in ("reio_camb", "reio_half_tanh", "reio_none"),
        "|".join(HISTORY): history == "reio_none",
        r"r|n_t|alpha_t": not modes or "t" not in modes.value.lower(),
        r"sBBN.file": "bbn" not in ini.text("YHe", "BBN").lower(),
    }
    return "|".join(keys for keys, idle in idle_if.items() if idle)


def _dark_energy(ini: Ini) -> Parameters:
    """CLASS has a fluid only where Omega_fld asks for one, or a given Omega_Lambda leaves room for it."""
    shares = list(filter(ini.number, ("Omega_Lambda", "Omega_fld")))
    found = {} if ini.has("Omega_fld", 0.0) else ini.optional(ini.which("w0_fld", "w_fld"), "wa_fld")
    if ini.has("Omega_Lambda", 0.0) and not shares:
        return found
    for key in shares:
        ini.tell(f"{key} is not used: one dark energy fills what makes the universe flat", warning=True)
    if shares:
        reason = f"{shares[0]} mixes this fluid with a constant, which intrinsicb cannot; write Omega_Lambda = 0 alone"
    else:
        reason = "CLASS has no fluid for this key; add Omega_Lambda = 0 to have one, or Omega_fld = 0 for a constant"
    evolving = {name: g for name, g in found.items() if isinstance(g, Given) and g.value != getattr(Cosmology, name)}
    return {name: Blocked(reason, given.place) for name, given in evolving.items()}


def _to_physical(ini: Ini, key: str, h: float | None) -> float:
    """The factor that turns the value of a key Omega_x or omega_x into Omega h^2."""
    if key.startswith("O") and h is None:
        raise error(ini.place_of(key), f"needs h, which the file does not give; write {key.lower()}, with h^2")
    return h**2 if h and key.startswith("O") else 1.0


def _species(ini: Ini, found: Parameters, h: float | None, density_key: str) -> list[nu.Species]:
    if (count := ini.number("N_ncdm")) not in range(100):
        raise error(ini.place_of("N_ncdm"), "must be a small whole number")
    if not count:
        if ini.text("m_ncdm").strip("0., ") or ini.text(density_key).strip("0., "):
            ini.tell("neutrino masses have no effect without N_ncdm, in CLASS as here; m_nu is 0", warning=True)
        return []
    defaults = {"deg_ncdm": 1.0, "T_ncdm": 0.71611, "m_ncdm": 0.0, density_key: 0.0}
    columns = [ini.numbers(key, "N_ncdm", int(count), default) for key, default in defaults.items()]
    species = []
    for degeneracy, temperature, mass, density in zip(*columns, strict=True):
        share = (temperature / COOLING) ** 4
        omega = density * _to_physical(ini, density_key, h) or degeneracy * mass * nu.density_per_mass(share, found)
        if density and mass:  # CLASS then rescales the distribution
            degeneracy = omega / mass / nu.density_per_mass(share, found)
        number = max(round(degeneracy), 1)
        if density or number != degeneracy:  # a fraction of a neutrino becomes a temperature
            share *= degeneracy / number
            mass = omega / number / nu.density_per_mass(share, found)
        species.append(nu.Species(number, share, mass))
    return species


def _neutrinos(ini: Ini, species: list[nu.Species], found: Parameters, h: float | None) -> Parameters:
    key = ini.which("N_ur", "Neff", "N_eff", "omega_ur", "Omega_ur")
    value, massive = ini.number(key, nu.STANDARD_N_EFF), sum(one.number * one.share for one in species)
    if key.endswith("mega_ur"):
        value *= _to_physical(ini, key, h) / (7 / 8 * OMEGA_PHOTONS * (COOLING * nu.temperature(found)) ** 4)
    N_eff = value if key == "Neff" else value + massive
    result = nu.neutrinos(ini, species, N_eff, ini.which("omega_ncdm", "Omega_ncdm") or "m_ncdm")
    if not key:
        ini.defaulted["N_eff"] = f"N_ur = {nu.STANDARD_N_EFF}"
    elif key == "N_eff" and species:
        problem = "beside massive neutrinos is ambiguous; write Neff for the total, or N_ur for the massless ones"
        if abs(N_eff - nu.STANDARD_N_EFF) > 0.1:
            return result | {"N_eff": ini.ask("N_eff", f"N_eff {problem}", key)}
        ini.tell(f"N_eff {problem}. As in older CLASS, they add up to {N_eff:.4g}", warning=True)
    return result


def _dark_matter(ini: Ini, key: str, baryons: Given, omega_nu: float, h: float | None) -> Given:
    """What the baryons and neutrinos leave of Omega_m or omega_m."""
    matter, place = ini.number(key), ini.place_of(key)

    def left(h: float) -> float:
        return (matter if key == "Omega_m" else matter / h**2) - baryons.standard(h) - omega_nu / h**2

    if h is None:
        return Given(key, matter, place, of_h=left)
    spelling, value = ("Omega_cdm", left(h)) if key == "Omega_m" else ("omega_cdm", left(h) * h**2)
    ini.tell(f"{key} gives {spelling} = {value:.6g}, which is what further keys hold fixed")
    return Given(spelling, value, f"{place} (as {spelling})")


def _thermodynamics(ini: Ini) -> Parameters:
    bbn = "bbn" in ini.text("YHe", "BBN").lower()
    found: Parameters = {"Y_p": Given("CLASS's BBN", 0.0, ini.place)} if bbn else ini.parameters({("YHe",): None})
    if "recombination" not in ini.entries:
        ini.tell("CLASS would use HyRec; here the section recombination decides, by default for Recfast")
    history = ini.text("reio_parametrization", "reio_camb")
    if history == "reio_none":
        return found | {"tau_reio": Given("tau_reio", 0.0, ini.place)}
    if history == "reio_camb" or (history == "reio_half_tanh" and "tau_reio" in ini.entries):
        return found | ini.reionization(REIONIZATION, "reionization_width", HISTORY)
    reason = f"intrinsicb has the tanh of reio_camb, and not {history}"
    return found | {"tau_reio": ini.ask("tau_reio", reason, "reio_parametrization")}


def parameters(ini: Ini) -> Parameters:
    """Our parameters, as CLASS would read them from the file."""
    if ini.number("H_0") > 0.1:
        raise error(ini.place_of("H_0"), "is CLASS's Hubble rate in inflation; did you mean H0?")
    found, ini.idle = ini.parameters(PLAIN_KEYS) | _thermodynamics(ini), _idle_keys(ini)
    hubble, baryons = found["H0"], found["Omega_b"]
    H0 = hubble.standard(h=1.0) if isinstance(hubble, Given) and hubble.spelling not in SOLVED else 0.0
    h = H0 / 100 if 10 < H0 < 1000 else None
    if (key := ini.which("T_cmb", "omega_g", "Omega_g")).endswith("_g"):
        photons = max(ini.number(key), 0.0) * _to_physical(ini, key, h) / OMEGA_PHOTONS
        found["T_cmb"] = Given("T_cmb", nu.STANDARD_T_CMB * photons**0.25, f"{ini.place_of(key)} (as T_cmb)")
        del ini.defaulted["T_cmb"]
    species = _species(ini, found, h, ini.which("omega_ncdm", "Omega_ncdm"))
    if (key := ini.which("omega_cdm", "Omega_cdm", "omega_m", "Omega_m")).endswith("_m") and isinstance(baryons, Given):
        omega_nu = sum(one.number * one.mass * nu.density_per_mass(one.share, found) for one in species)
        found["Omega_cdm"] = _dark_matter(ini, key, baryons, omega_nu, h)
        del ini.defaulted["Omega_cdm"]
    return found | _dark_energy(ini) | ini.optional("alpha_s") | _neutrinos(ini, species, found, h)
