"""Physics that CAMB or CLASS have and we lack, by the keys that ask for it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from intrinsicb.inputs.plain.values import FALSE, parse_number, word_of

COUPLINGS = r"(u|cross)_idm_[bg]|a_idm_dr|a_dark|Gamma_0_nadm"
OFF = "|".join((*FALSE, "0.", "0.0", "none"))


class Lack(NamedTuple):
    """Keys (a pattern, in any case) that are harmless only at a neutral value."""

    physics: str
    keys: str
    neutral: float | str = 0.0
    our_key: str = ""  # if we have the physics, and only the name is not read where it stands

    def allows(self, value: object) -> bool:
        """Whether the value, or each value of a list, leaves this physics out."""
        words = re.split(r"[,\s]+", word_of(value))
        if isinstance(self.neutral, str):
            return all(word in self.neutral.lower().split("|") for word in words)
        tolerance = 1e-3 if self.neutral % 1 else 0.0  # 1/3 cannot be written exactly
        return all(x is not None and abs(x - self.neutral) <= tolerance for x in map(parse_number, words))

    def refusal(self, value: object) -> str:
        if self.our_key:
            return f"{value!s:.80} asks for {self.physics} under a name that is not read; write {self.our_key}"
        neutral = self.neutral.split("|")[0] if isinstance(self.neutral, str) else f"{self.neutral:g}"
        problem = f"{value!s:.80} asks for {self.physics}, which intrinsicb does not have"
        return f"{problem} (its universe is flat and adiabatic); remove the key or set it to {neutral}"


LACKS = (
    Lack("spatial curvature", r"omk|omega_?k"),
    Lack("dark energy with w other than -1", r"w|w_?0|w0?_fld", -1.0, "w0"),
    Lack("evolving dark energy", r"w_?a|wa_fld", 0.0, "wa"),
    Lack("tabulated dark energy", r"use_tabulated_w", OFF),
    Lack("another model of dark energy", r"dark_energy_model", "fluid|ppf"),
    Lack("early dark energy or a scalar field", r"omega_(ede|scf)|f_?ede"),
    Lack("early dark energy", r"fluid_equation_of_state", "CLP"),
    Lack("a history of reionization that is no tanh", r"reionization_model", "tanh|TanhReionization"),
    Lack("running of the spectral index", r"(scalar_)?n_?run|alpha_s|running", 0.0, "n_run"),
    Lack("running of the running", r"(scalar_)?n_?runrun|beta_s"),
    Lack("a primordial spectrum that is no power law", r"p_?k_ini[ _]type", "analytic_Pk"),
    Lack("isocurvature modes", r"initial_condition", 1.0),
    Lack("isocurvature modes", r"ic|scalar_initial_condition", "ad|adiabatic|initial_adiabatic"),
    Lack("decaying dark matter", r"omega_(ini_)?dcdm(dr)?|(dm_)?decay(_fraction)?"),
    Lack("interacting dark matter", rf"(omega|f)_idm(_\w+)?|{COUPLINGS}"),
    Lack("interacting dark radiation", r"(n|xi|omega)_idr|n_dg"),
    Lack("annihilating dark matter", r"(dm_)?annihilation(_efficiency|_cross_section)?|cosmorec_fdm"),
    Lack("primordial black holes", r"pbh_(evaporation|accretion)_fraction"),
    Lack("varying constants", r"varying_fundamental_constants", "none"),
    Lack("a neutrino chemical potential or tabulated distribution", r"ksi_ncdm|use_ncdm_psd_files"),
    Lack("neutrinos that do not stream freely", r"c(eff|vis)2_ur", 1 / 3),
    Lack("several primordial spectra", r"initial_power_num", 1.0),
    Lack("modified gravity", r"omega_smg|mg_flag|eftflag"),
    Lack("the COBE normalisation", r"cobe_normalize", OFF),
)
PLAIN_KEYS = {"omk": 0, "Omega_k": 0}  # those that editors accept


def lack_of(key: str, among: Iterable[Lack] = LACKS) -> Lack | None:
    """The missing physics that a key belongs to."""
    return next((lack for lack in among if re.fullmatch(lack.keys, key, re.IGNORECASE)), None)
