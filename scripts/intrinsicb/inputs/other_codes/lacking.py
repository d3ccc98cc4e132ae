"""Physics that CAMB or CLASS have and we lack, by the keys that ask for it."""

import re
from dataclasses import dataclass

from intrinsicb.inputs.plain.values import FALSE, parse_number, unquote


@dataclass(frozen=True)
class Lack:
    """Keys (a pattern, in any case) that are harmless only at a neutral value."""

    physics: str
    keys: str
    neutral: float | str = 0.0

    def allows(self, value: object) -> bool:
        """Whether the value, or each value of a list, leaves this physics out."""
        words = re.split(r"[,\s]+", unquote(str(value)).lower())
        if self.neutral == "false":
            return all(word in FALSE for word in words)
        if isinstance(self.neutral, str):
            return all(word in self.neutral.lower().split("|") for word in words)
        tolerance = 1e-3 if self.neutral % 1 else 0.0  # 1/3 cannot be written exactly
        numbers = [parse_number(word) for word in words]
        return all(number is not None and abs(number - self.neutral) <= tolerance for number in numbers)

    def refusal(self, value: object) -> str:
        """Why the value cannot be used."""
        neutral = self.neutral.split("|")[0] if isinstance(self.neutral, str) else f"{self.neutral:g}"
        return (
            f"{value} asks for {self.physics}, which intrinsicb does not have (it is flat LCDM with an "
            f"adiabatic power law); remove the key or set it to {neutral}"
        )


LACKS = (
    Lack("spatial curvature", r"omk|omega_?k"),
    Lack("dark energy with w other than -1", r"w|w_?0|w0_fld", -1.0),
    Lack("evolving dark energy", r"w_?a|wa_fld"),
    Lack("tabulated dark energy", r"use_tabulated_w", "false"),
    Lack("another model of dark energy", r"dark_energy_model", "fluid|ppf"),
    Lack("early dark energy", r"omega_ede|f_?ede"),
    Lack("early dark energy", r"fluid_equation_of_state", "CLP"),
    Lack("a scalar field", r"omega_scf"),
    Lack("running of the spectral index", r"(scalar_)?n_?run|alpha_s|running"),
    Lack("running of the running", r"(scalar_)?n_?runrun|beta_s"),
    Lack("a primordial spectrum that is no power law", r"p_?k_ini[ _]type", "analytic_Pk"),
    Lack("isocurvature modes", r"initial_condition", 1.0),
    Lack("isocurvature modes", r"ic|scalar_initial_condition", "ad|adiabatic|initial_adiabatic"),
    Lack("decaying dark matter", r"omega_(ini_)?dcdm(dr)?|(dm_)?decay(_fraction)?"),
    Lack("interacting dark matter", r"(omega|f)_idm(_\w+)?"),
    Lack("a coupling of dark matter", r"(u|cross)_idm_[bg]|a_idm_dr|a_dark|gamma_0_nadm"),
    Lack("interacting dark radiation", r"(n|xi|omega)_idr|n_dg"),
    Lack("annihilating dark matter", r"(dm_)?annihilation(_efficiency|_cross_section)?|cosmorec_fdm"),
    Lack("primordial black holes", r"pbh_(evaporation|accretion)_fraction"),
    Lack("varying constants", r"varying_fundamental_constants", "none"),
    Lack("a neutrino chemical potential", r"ksi_ncdm"),
    Lack("a tabulated neutrino distribution", r"use_ncdm_psd_files"),
    Lack("neutrinos that do not stream freely", r"c(eff|vis)2_ur", 1 / 3),
    Lack("several primordial spectra", r"initial_power_num", 1.0),
    Lack("the COBE normalisation", r"cobe_normalize", "false"),
)
PLAIN_KEYS = {"omk": 0, "Omega_k": 0, "w": -1, "wa": 0, "nrun": 0, "alpha_s": 0}  # those that editors accept
STAND_INS = (  # keys from which the other codes solve for one of our parameters
    (r"(100\*?_?)?(cosmomc_)?theta(_?(s|star|mc))?(_?100)?", "H0", "the acoustic angle"),
    (r"sigma_?8|s_?8", "A_s", "the amplitude of matter fluctuations"),
    (r"z_?rei?o?|re_redshift", "tau_reio", "a redshift of reionization"),
)


def lack_of(key: str) -> Lack | None:
    """The missing physics that a key belongs to."""
    return next((lack for lack in LACKS if re.fullmatch(lack.keys, key, re.IGNORECASE)), None)


def stand_in(key: str) -> tuple[str, str] | None:
    """The parameter that a key such as sigma8 stands in for, and why that will not do."""
    for keys, quantity, what in STAND_INS:
        if re.fullmatch(keys, key, re.IGNORECASE):
            return quantity, f"intrinsicb cannot solve for {quantity} from {what}"
    return None
