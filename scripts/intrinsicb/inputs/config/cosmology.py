"""The section `cosmology`: one layer of it, and the cosmology that all layers add up to."""

import os
from dataclasses import replace
from importlib import import_module
from typing import Any

from intrinsicb.inputs.config.likely_mistakes import likely_mistake
from intrinsicb.inputs.other_codes import spellings
from intrinsicb.inputs.other_codes.lacking import lack_of
from intrinsicb.inputs.other_codes.parameter_file import read_parameters
from intrinsicb.inputs.other_codes.spellings import Blocked, Given, Parameters
from intrinsicb.inputs.plain.keys import in_range, item_type, keys_of, range_text
from intrinsicb.inputs.plain.messages import Note, error, join
from intrinsicb.inputs.plain.values import is_null, to_float, to_int, to_mapping, word_of
from intrinsicb.settings.keys import Cosmology

FIELDS = keys_of(Cosmology)


def apply_layer(earlier: Parameters, raw: Any, place: str) -> tuple[Parameters, list[Note]]:
    """The parameters after one more layer. A parameter file replaces all earlier ones."""
    if isinstance(raw, str | os.PathLike) and str(raw).endswith(".ini"):
        raise error(place, f"expected a section; to read this file write cosmology: {{file: {raw}}}")
    section = to_mapping(raw, place)
    file = section.pop("file", None)
    own: Parameters = {}
    keys: dict[str, str] = {}  # by what they replace: a quantity, or physics that a file asks for
    for key, value in section.items():
        here, lack = join(place, str(key)), None if key in spellings.QUANTITY else lack_of(str(key))
        if lack and not lack.allows(value):
            raise error(here, lack.refusal(value))
        name = lack.physics if lack else spellings.quantity_of(key, place, ("file",))
        if keys.setdefault(name, key) != key and not lack:
            raise error(place, f"{keys[name]} and {key} both set {name}; keep one")
        if name == "Y_p" and word_of(value) == "bbn":
            own[name] = Given("BBN", 0.0, here)
        elif not lack:
            own[name] = Given(key, to_float(value, here, spellings.unit_of(key)), here)
    notes: list[Note] = []
    if not is_null(file):
        earlier, notes = read_parameters(file, place, overridden=keys)
    return {name: entry for name, entry in earlier.items() if name not in keys} | own, notes


def _checked(name: str, given: Given, value: float) -> Any:
    field, mistake = FIELDS[name], likely_mistake(given)
    if not in_range(field, value) or (mistake and given.spelling in spellings.LOG_AMPLITUDES and given.value < 1e-3):
        derived = f" gives {name} = {value:.6g}, which" if value != given.value else ""
        problem = f"{given.value:.10g}{derived} is out of range; {name} goes from {range_text(field)}"
        if name == "m_nu" and value > 0:
            problem += ", because the perturbations treat neutrinos as relativistic through recombination"
        raise error(given.place, mistake or problem)
    return to_int(value, given.place) if item_type(field) is int else value


def _derived() -> Any:
    """Plain configs import neither CAMB nor numpy."""
    return import_module("intrinsicb.inputs.other_codes.derived")


def build_cosmology(parameters: Parameters, width: float, place: str) -> tuple[Cosmology, list[Note]]:
    """The validated cosmology, with notes of what was worked out and of likely mistakes."""
    if blocked := [f"{entry.place}: {entry.reason}" for entry in parameters.values() if isinstance(entry, Blocked)]:
        raise error("", "\n".join(dict.fromkeys(blocked)))
    given = {name: entry for name in FIELDS if isinstance(entry := parameters.get(name), Given)}
    direct = {name: entry for name, entry in given.items() if entry.spelling not in spellings.SOLVED}
    solved = {name: entry for name, entry in given.items() if name not in direct}

    def at(H0: float) -> Cosmology:
        values = {name: _checked(name, g, g.standard(H0 / 100)) for name, g in direct.items() if name != "H0"}
        c = Cosmology(H0, **values)
        if c.m_nu > 0 and c.N_eff < 0.9 * c.N_massive:
            problem = f"N_eff = {c.N_eff:g} counts the massive neutrinos too, and is too small for N_massive"
            raise error(place, f"{problem} = {c.N_massive}; raise N_eff, lower N_massive or set m_nu: 0")
        return replace(c, Y_p=_derived().helium(c, solved["Y_p"])) if "Y_p" in solved else c

    def value_of(name: str, H0: float) -> Any:
        g = given[name]
        return _checked(name, g, g.standard(1.0) if name in direct else _derived().solve(g, at, H0, width))

    c = at(value_of("H0", Cosmology.H0) if "H0" in given else Cosmology.H0)
    if (matter := c.Omega_b + c.Omega_cdm) > 1 + 1e-9:
        keys = " or ".join(given[name].spelling if name in given else name for name in ("Omega_b", "Omega_cdm"))
        problem = f"Omega_b + Omega_cdm = {matter:.10g} at H0 = {c.H0:g} is above 1"
        raise error(place, f"{problem}, so that a flat universe needs a negative Lambda; lower {keys}")
    c = replace(c, **{name: value_of(name, c.H0) for name in solved if name not in ("H0", "Y_p")})

    origins = {name: f"{g.spelling} = {g.value:.10g}" if name != "Y_p" else "BBN" for name, g in solved.items()}
    results = ", ".join(f"{origin} gives {name} = {getattr(c, name):.6g}" for name, origin in origins.items())
    notes = [Note(f"{entry.place}: {text}", True) for entry in direct.values() if (text := likely_mistake(entry))]
    return c, notes + ([Note(f"{place}: {results}")] if results else [])
