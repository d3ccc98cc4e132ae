"""A CAMB or CLASS parameter file as cosmological parameters, with an account of every other key."""

import re
from collections.abc import Collection
from pathlib import Path

from intrinsicb.inputs.other_codes import camb_file, class_file
from intrinsicb.inputs.other_codes.ini import Ini, read_ini
from intrinsicb.inputs.other_codes.lacking import lack_of, stand_in
from intrinsicb.inputs.other_codes.spellings import QUANTITY, Blocked, Parameters
from intrinsicb.inputs.plain.messages import Note, closest, error
from intrinsicb.inputs.plain.values import FALSE, TRUE, parse_number

CODES = {"CAMB": camb_file, "CLASS": class_file}
STANDARD_RECFAST = {  # version 1.5.2, by the keys of either code in lower case and without recfast_
    "fudge": (1.14, 1.125),  # CAMB lowers the first to the second
    "h_fudge": (1.125,),
    "fudge_h": (1.14,),
    "delta_fudge_h": (-0.015,),
    "fudge_he": (0.86,),
    "heswitch": (6,),
    "hswitch": (1,),
    "he_rate_correction": (0,),
    "agauss1": (-0.14,),
    "agauss2": (0.079,),
    "zgauss1": (7.28,),
    "zgauss2": (6.73,),
    "wgauss1": (0.18,),
    "wgauss2": (0.33,),
}
OFTEN_MISTYPED = ("omk", "Omega_k", "w0_fld", "wa_fld", "scalar_nrun", "alpha_s", "sigma8", "100*theta_s")


def _code_of(ini: Ini) -> str:
    votes = {name: len(ini.entries.keys() & set(code.KEYS)) for name, code in CODES.items()}
    if not any(votes.values()):
        raise error(
            ini.place,
            "has no key of CAMB or CLASS (case matters); expected lines such as hubble = 67.3 or H0 = 67.3",
        )
    return max(votes, key=votes.__getitem__)


def _refusals(ini: Ini) -> Parameters:
    """The physics that we lack, and the keys from which the other code would solve for a parameter."""
    refused: Parameters = {}
    for key, entry in ini.entries.items():
        if lack := lack_of(key):
            ini.used.add(key)
            if not lack.allows(entry.value):
                refused[lack.physics] = Blocked(entry.place, lack.refusal(entry.value))
        elif (solved := stand_in(key)) and key not in ("re_redshift", "z_reio"):  # which a switch may idle
            refused[solved[0]] = ini.ask(*solved, key)
    return refused


def _warn_of_recombination(ini: Ini) -> None:
    differing = []
    for key, entry in ini.entries.items():
        word = entry.value.lower()
        if key in ("recombination", "recombination_model"):
            standard = word == "recfast"
        elif (name := key.lower().removeprefix("recfast_")) in STANDARD_RECFAST:
            number = float(word in TRUE) if word in TRUE + FALSE else parse_number(word)
            standard = number in STANDARD_RECFAST[name]
        else:
            continue
        ini.used.add(key)
        if not standard:
            differing.append(f"{key} = {entry.value}")
    if differing:
        ini.tell(
            f"its recombination is not standard Recfast 1.5.2 ({', '.join(differing)}), and is not taken "
            "over; for the same x_e, set recombination.version or recombination.table",
            warning=True,
        )


def _account_for_the_rest(ini: Ini, name: str) -> None:
    """List the keys that were not read. One that looks meant for a parameter is an error."""
    code = CODES[name]
    parameter_keys = {*QUANTITY, *camb_file.KEYS, *class_file.KEYS}
    unused, unknown = [], []
    for key, entry in ini.entries.items():
        if key in ini.used:
            continue
        if key in code.KEYS or re.fullmatch(code.NO_BEARING, key, re.IGNORECASE | re.VERBOSE):
            unused.append(key)
        elif match := closest(key, [*code.KEYS, *OFTEN_MISTYPED], cutoff=0.75):
            raise error(entry.place, f"is no key of {name}; did you mean {match}? Correct or remove it")
        elif key in parameter_keys or closest(key, parameter_keys, cutoff=0.85):
            raise error(entry.place, f"is no key of {name}, whose file this is; use its own, or move the key")
        else:
            unknown.append(key)
    if unused:
        ini.tell(f"{name} settings that have no bearing here and are unused: {', '.join(unused)}")
    if unknown:
        ini.tell(
            f"unknown settings, whose physics (if any) is missing from the result: {', '.join(unknown)}",
            warning=True,
        )


def read_parameter_file(path: Path, place: str, overridden: Collection[str]) -> tuple[Parameters, list[Note]]:
    """Every parameter, from the file or from its code's defaults; further keys replace the `overridden`."""
    ini = read_ini(path, place)
    name = _code_of(ini)
    refused = _refusals(ini)
    found = camb_file.parameters(ini) | refused if name == "CAMB" else class_file.parameters(ini, refused)
    _warn_of_recombination(ini)
    _account_for_the_rest(ini, name)
    if defaults := [text for quantity, text in ini.defaulted.items() if quantity not in overridden]:
        ini.tell(f"left out, so at {name}'s defaults: {', '.join(defaults)}")
    return found, ini.notes
