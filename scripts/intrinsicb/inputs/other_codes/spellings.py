"""The field's spellings of the cosmological parameters."""

import math
import re
from dataclasses import dataclass

from intrinsicb.inputs.plain.keys import keys_of
from intrinsicb.inputs.plain.messages import closest, error, join, unknown_key
from intrinsicb.settings.keys import Cosmology

PHYSICAL_DENSITIES = ("omega_b", "ombh2", "omega_cdm", "omega_c", "omch2")
LOG_AMPLITUDES = ("logA", "ln10^{10}A_s", "ln_A_s_1e10")
DERIVED_SPELLINGS = (
    {"h": "H0 / 100"}
    | dict.fromkeys(PHYSICAL_DENSITIES, "density today, times h^2")
    | dict.fromkeys(LOG_AMPLITUDES, "ln(1e10 A_s)")
)
OTHER_SPELLINGS = {
    "H0": ("h",),
    "Omega_b": ("omega_b", "ombh2"),
    "Omega_cdm": ("Omega_c", "omega_cdm", "omega_c", "omch2"),
    "T_cmb": ("TCMB",),
    "Y_p": ("YHe",),
    "N_eff": ("nnu",),
    "m_nu": ("mnu",),
    "N_massive": ("num_massive_neutrinos",),
    "A_s": ("As", *LOG_AMPLITUDES),
    "n_s": ("ns",),
    "k_pivot": ("pivot_scalar",),
    "tau_reio": ("tau",),
}
QUANTITY = {spelling: name for name in keys_of(Cosmology) for spelling in (name, *OTHER_SPELLINGS.get(name, ()))}
SUGGESTIONS = {  # names that no typo search would find
    "hubble": "H0",
    "temp_cmb": "T_cmb",
    "helium_fraction": "Y_p",
    "scalar_amp": "A_s",
    "scalar_spectral_index": "n_s",
    "re_optical_depth": "tau_reio",
    "omnuh2": "m_nu, the sum of the masses in eV",
    "omega_nu": "m_nu, the sum of the masses in eV",
    "m_ncdm": "m_nu, the sum of the masses in eV",
    "n_ncdm": "N_massive",
    "n_ur": "N_eff, which counts the massive neutrinos too",
    "massless_neutrinos": "N_eff, which counts the massive neutrinos too",
    "omega_m": "Omega_b and Omega_cdm",
    "omegam": "Omega_b and Omega_cdm",
    "omega_lambda": "Omega_b and Omega_cdm, from which flatness gives Lambda",
}


@dataclass(frozen=True)
class Given:
    """A parameter in the spelling that it was given in, which is what later layers hold fixed."""

    spelling: str
    value: float
    place: str

    def standard(self, h: float) -> float:
        """The value of the field of `Cosmology`."""
        if self.spelling == "h":
            return float(f"{100 * self.value:.15g}")  # so that h: 0.67 and H0: 67 are the same setting
        if self.spelling in PHYSICAL_DENSITIES:
            return self.value / h**2
        if self.spelling in LOG_AMPLITUDES:
            return 1e-10 * math.exp(min(self.value, 700.0))
        return self.value


@dataclass(frozen=True)
class Blocked:
    """What a parameter file leaves open or asks in vain: an error, unless a further key replaces it."""

    place: str
    reason: str


Parameters = dict[str, Given | Blocked]


def quantity_of(key: object, place: str, further_keys: tuple[str, ...] = ()) -> str:
    """The field of `Cosmology` that a key spells."""
    if isinstance(key, str) and key in QUANTITY:
        return QUANTITY[key]
    word = str(key).lower()
    if match := re.fullmatch(r"om(?:ega)?[_ ]?(?:(b|baryons?)|c|cdm)", word):
        name = "b" if match[1] else "cdm"
        raise error(
            join(place, str(key)),
            f"is ambiguous; write Omega_{name} for the density parameter, or omega_{name} for that times h^2",
        )
    if match := re.fullmatch(r"om(?:ega)?_?(b|c)(?:dm)?_?h\^?2", word):
        suggestion: str | None = f"om{match[1]}h2"
    else:
        suggestion = SUGGESTIONS.get(word) or closest(word, [*QUANTITY, *further_keys])
    if suggestion and suggestion.lower() in ("omega_b", "omega_c", "omega_cdm"):
        suggestion = f"{suggestion.capitalize()}, or {suggestion.lower()} for that times h^2"
    hint = f"did you mean {suggestion}?" if suggestion else ""
    raise unknown_key(place, key, [*keys_of(Cosmology), *further_keys], hint)
