"""What the keys of a CLASS parameter file mean."""

from intrinsicb.inputs.other_codes.ini import Ini
from intrinsicb.inputs.other_codes.neutrinos import Species, mass_from_density, massive_neutrinos, temperature_of
from intrinsicb.inputs.other_codes.spellings import Blocked, Given, Parameters
from intrinsicb.inputs.plain.messages import error

PLAIN_KEYS = {  # our quantity: CLASS's keys, which are spellings of ours, and CLASS 3's default for the first
    "H0": (("h", "H0"), 0.67810),
    "Omega_b": (("omega_b", "Omega_b"), 0.02238280),
    "Omega_cdm": (("omega_cdm", "Omega_cdm"), 0.1201075),
    "T_cmb": (("T_cmb",), 2.7255),
    "A_s": (("A_s", "ln10^{10}A_s", "ln_A_s_1e10"), 2.100549e-9),
    "n_s": (("n_s",), 0.9660499),
    "k_pivot": (("k_pivot",), 0.05),
    "tau_reio": (("tau_reio",), 0.05430842),
}
DEFAULT_N_UR = 3.044
DEFAULT_T_NCDM = 0.71611
KEYS = (
    *(key for keys, _ in PLAIN_KEYS.values() for key in keys),
    *(f"{omega}_{name}" for omega in ("Omega", "omega") for name in ("m", "g", "ur", "ncdm")),
    *(f"{name}_ncdm" for name in ("N", "m", "T", "deg")),
    "YHe",
    "N_ur",
    "N_eff",
    "Omega_Lambda",
    "Omega_fld",
    "reio_parametrization",
    "recombination",
)
# Output, accuracy, late times, and the details of physics that another key must switch on.
NO_BEARING = r"""
    output | root | overwrite_root | headers | format | write.* | \w+_verbose | modes | gauge | a_today
    | lensing | \w*lcmb_\w+ | a_l | non.linear | l_max_\w+ | p_k_max.* | z_(max_)?pk | k_output_values | r
    | n_t | alpha_t | tensor.method | \w+.contributions | early.late.isw.redshift | .*transfer.functions
    | selection\w* | dndz_\w+ | non_diagonal | (hmcode|halofit|sd)_\w+ | pk_eq | feedback.model | eta_0
    | c_min | z_infinity | extrapolation_method | perturbed.recombination | compute.damping.scale
    | accurate_lensing | reionization_\w+ | helium_fullreio_\w+ | (binned_reio|many_tanh|reio_inter)_\w+
    | z_reio | tol_\w+ | \w+_(sampling\w*|stepsize|approximation|trigger\w*) | k_(min|max|step|per)_\w+
    | l_(log|lin)step | ncdm_\w+ | varying_(alpha|me|transition_redshift) | bbn_alpha_sensitivity
    | (gamma|tau)_dcdm | \w+_id[mr]\w* | idr_nature | use_ppf | (c_gamma_over_c|cs2)_fld | scf_\w+
    | attractor_ic_scf | (dm_annihilation|dm_decay|annihilation|pbh_evaporation|pbh_accretion|f_eff|chi)_\w+
    | f_eff | on.the.spot | [fnc]_(ad|bi|cdi|nid|niv)\w* | alpha_(ad|bi|cdi|nid|niv)\w* | potential
    | full_potential | phi_end | [vhr]_[0-4] | (ps|ls|h)r_[0-4] | vparam[0-4] | ln_ah_ratio | n_star
    | inflation_behavior | command | custom\d+ | k[12] | \|?p_\{\w+\}\^[12]\|? | special.iso
"""


def _reduced_hubble(entry: Given | Blocked) -> float | None:
    """The file's h, as far as it is usable."""
    H0 = entry.standard(h=1.0) if isinstance(entry, Given) else 0.0
    return H0 / 100 if 10 < H0 < 1000 else None


def _per_species(ini: Ini, key: str, count: int, default: float) -> list[float]:
    values = ini.numbers(key) or [default] * count
    if len(values) != count:
        raise error(
            ini.entries[key].place,
            f"has {len(values)} values for N_ncdm = {count}; give one for each, with decimal points",
        )
    return values


def _neutrinos(ini: Ini, h: float | None, T_cmb: float) -> tuple[Parameters, float]:
    """N_eff and the masses, and Omega_nu h^2."""
    count = ini.number("N_ncdm") or 0.0
    if count not in range(100):
        raise error(ini.entries["N_ncdm"].place, "must be a small whole number")
    count = int(count)
    density_key = ini.which("omega_ncdm", "Omega_ncdm")
    mass_key = density_key or "m_ncdm"
    species = []
    if count:
        degeneracies = _per_species(ini, "deg_ncdm", count, 1.0)
        shares = [(T / (4 / 11) ** (1 / 3)) ** 4 for T in _per_species(ini, "T_ncdm", count, DEFAULT_T_NCDM)]
        amounts = _per_species(ini, mass_key, count, 0.0)
        for degeneracy, share, mass in zip(degeneracies, shares, amounts, strict=True):
            if density_key and degeneracy and share:
                omega = mass * (h or 1.0) ** 2 if density_key == "Omega_ncdm" else mass
                mass = mass_from_density(omega / degeneracy, share, T_cmb)
            species.append(Species(degeneracy, share, mass))
    elif any(ini.numbers(mass_key)):
        ini.tell(f"{mass_key} has no effect without N_ncdm, in CLASS as here; m_nu is 0", warning=True)

    key = ini.which("N_ur", "N_eff", "omega_ur", "Omega_ur")  # CLASS's N_eff is an old name of N_ur
    massless = ini.number(key) if key in ("N_ur", "N_eff") else None
    N_eff = (DEFAULT_N_UR if massless is None else massless) + sum(one.count * one.share for one in species)
    found = massive_neutrinos(ini, species, N_eff, mass_key)
    found["N_eff"] = Given("N_eff", round(N_eff, 12), ini.entries[key].place if key else ini.place)
    if key is None:
        ini.default("N_eff", "N_ur", DEFAULT_N_UR)
    elif massless is None:
        found["N_eff"] = ini.ask("N_eff", "intrinsicb takes the number of neutrinos, not their density", key)
    if count and density_key and any(ini.numbers("m_ncdm")):
        found["m_nu"] = ini.ask("m_nu", "with m_ncdm, this rescales the neutrino distribution", density_key)
    elif count and density_key == "Omega_ncdm" and h is None:
        found["m_nu"] = ini.ask("m_nu", "this gives no mass without h", density_key)
    omega_nu = sum(s.count * s.mass / mass_from_density(1.0, s.share, T_cmb) for s in species if s.share)
    return found, omega_nu


def _dark_matter(ini: Ini, key: str, baryons: Given | Blocked, omega_nu: float, h: float | None) -> Given | Blocked:
    """What the baryons and neutrinos leave of Omega_m or omega_m."""
    if h is None or isinstance(baryons, Blocked):
        return ini.ask("omega_cdm", "this gives no density of dark matter without h", key)
    matter = ini.given(key)
    others = baryons.standard(h) + omega_nu / h**2
    spelling = key.replace("_m", "_cdm")
    value = matter.value - (others if key == "Omega_m" else others * h**2)
    ini.tell(f"{key} gives {spelling} = {value:.6g}, which is what further keys hold fixed")
    return Given(spelling, value, f"{matter.place} (as {spelling})")


def _thermodynamics(ini: Ini) -> Parameters:
    found: Parameters = {}
    if "bbn" in (ini.text("YHe") or "BBN").lower():
        reason = "CLASS takes YHe from BBN here, which intrinsicb does not compute (Planck has 0.2454)"
        found["Y_p"] = ini.ask("Y_p", reason, "YHe")
    else:
        found["Y_p"] = ini.given("YHe")
    history = ini.text("reio_parametrization") or "reio_camb"
    if history == "reio_none":
        found["tau_reio"] = Given("tau_reio", 0.0, ini.place)
    elif history not in ("reio_camb", "reio_half_tanh"):
        reason = "intrinsicb cannot solve for tau_reio from a history of reionization"
        found["tau_reio"] = ini.ask("tau_reio", reason, "reio_parametrization")
    elif ini.which("tau_reio", "z_reio") == "z_reio":
        reason = "intrinsicb cannot solve for tau_reio from a redshift of reionization"
        found["tau_reio"] = ini.ask("tau_reio", reason, "z_reio")
    if "recombination" not in ini.entries:
        ini.tell("CLASS would use HyRec; here the section recombination decides, by default for Recfast")
    return found


def parameters(ini: Ini, refused: Parameters) -> Parameters:
    """Our parameters, as CLASS would read them from the file, apart from those already `refused`."""
    found = refused | _thermodynamics(ini)
    if (ini.number("H_0") or 0) > 0.1:
        raise error(ini.entries["H_0"].place, "is CLASS's Hubble rate in inflation; did you mean H0?")
    if (key := ini.which("T_cmb", "omega_g", "Omega_g")) and key != "T_cmb":
        found["T_cmb"] = ini.ask("T_cmb", "intrinsicb takes the photons' temperature, not density", key)
    matter_key = ini.which("omega_cdm", "Omega_cdm", "omega_m", "Omega_m")
    from_matter = matter_key in ("omega_m", "Omega_m")
    for quantity, (keys, default) in PLAIN_KEYS.items():
        if quantity not in found and not (quantity == "Omega_cdm" and from_matter):
            key = ini.which(*keys)
            found[quantity] = ini.given(key) if key else ini.default(quantity, keys[0], default)
    h = _reduced_hubble(found["H0"])
    neutrinos, omega_nu = _neutrinos(ini, h, temperature_of(found))
    if matter_key and from_matter:
        found["Omega_cdm"] = _dark_matter(ini, matter_key, found["Omega_b"], omega_nu, h)
    for key in ("Omega_Lambda", "Omega_fld"):
        if ini.number(key):
            ini.tell(f"{key} is not used: dark energy is a constant that makes the universe flat", warning=True)
    return found | neutrinos
