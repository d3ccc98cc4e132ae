"""The section `cosmology`: one layer of it, and the cosmology that all layers add up to."""

import os
from dataclasses import Field
from typing import Any

from intrinsicb.inputs.config.likely_mistakes import likely_mistake
from intrinsicb.inputs.other_codes.lacking import lack_of, stand_in
from intrinsicb.inputs.other_codes.parameter_file import read_parameter_file
from intrinsicb.inputs.other_codes.spellings import LOG_AMPLITUDES, Blocked, Given, Parameters, quantity_of
from intrinsicb.inputs.plain.keys import in_range, item_type, keys_of, range_text
from intrinsicb.inputs.plain.messages import Note, error, join
from intrinsicb.inputs.plain.values import is_null, to_float, to_int, to_mapping, to_path
from intrinsicb.settings.keys import Cosmology


def apply_layer(earlier: Parameters, raw: Any, place: str) -> tuple[Parameters, list[Note]]:
    """The parameters after one more layer. A parameter file replaces all earlier ones."""
    if isinstance(raw, str | os.PathLike) and str(raw).endswith(".ini"):
        raise error(place, f"expected a section; to read this file write cosmology: {{file: {raw}}}")
    section = to_mapping(raw, place)
    file = section.pop("file", None)
    own: dict[str, Given] = {}
    switched_off = set()
    for key, value in section.items():
        here = join(place, str(key))
        if lack := lack_of(str(key)):
            if not lack.allows(value):
                raise error(here, lack.refusal(value))
            switched_off.add(lack.physics)
            continue
        if refused := stand_in(str(key)):
            raise error(here, f"{refused[1]}; give {refused[0]} in its place")
        quantity = quantity_of(key, place, ("file",))
        if quantity in own:
            raise error(place, f"{own[quantity].spelling} and {key} both set {quantity}; keep one")
        own[quantity] = Given(key, to_float(value, here), here)
    notes: list[Note] = []
    if not is_null(file):
        here = join(place, "file")
        earlier, notes = read_parameter_file(to_path(file, here), here, overridden=own.keys())
    return {name: entry for name, entry in earlier.items() if name not in switched_off} | own, notes


def _checked(field: Field[Any], given: Given, h: float, notes: list[Note]) -> float:
    value = given.standard(h)
    slip = likely_mistake(given)
    if not in_range(field, value):
        derived = f" gives {field.name} = {value:.6g}, which" if value != given.value else ""
        problem = f"{given.value:.10g}{derived} is out of range; {field.name} goes from {range_text(field)}"
        if field.name == "m_nu" and value > 0:
            problem += ", because the perturbations treat neutrinos as relativistic through recombination"
        raise error(given.place, slip or problem)
    if slip and given.spelling in LOG_AMPLITUDES and given.value < 1e-3:
        raise error(given.place, slip)
    if slip:
        notes.append(Note(f"{given.place}: {slip}", warning=True))
    return to_int(value, given.place) if item_type(field) is int else value


def build_cosmology(parameters: Parameters, place: str) -> tuple[Cosmology, list[Note]]:
    """The validated cosmology, with warnings of likely slips."""
    blocked = [f"{entry.place}: {entry.reason}" for entry in parameters.values() if isinstance(entry, Blocked)]
    if blocked:
        raise error("", "\n".join(dict.fromkeys(blocked)))
    given = {name: entry for name, entry in parameters.items() if isinstance(entry, Given)}
    notes: list[Note] = []
    values: dict[str, Any] = {}
    for name, field in sorted(keys_of(Cosmology).items(), key=lambda item: item[0] != "H0"):
        h = values.get("H0", Cosmology.H0) / 100
        values[name] = _checked(field, given[name], h, notes) if name in given else field.default
    cosmology = Cosmology(**values)

    matter = cosmology.Omega_b + cosmology.Omega_cdm
    if matter > 1 + 1e-9:
        keys = [given[name].spelling if name in given else name for name in ("Omega_b", "Omega_cdm")]
        raise error(
            place,
            f"Omega_b + Omega_cdm = {matter:.10g} at H0 = {cosmology.H0:g} is above 1, so that a flat "
            f"universe needs a negative Lambda; lower {keys[0]} or {keys[1]}",
        )
    if cosmology.m_nu > 0 and cosmology.N_eff < 0.9 * cosmology.N_massive:
        raise error(
            place,
            f"N_eff = {cosmology.N_eff:g} counts the massive neutrinos too, and is too small for N_massive = "
            f"{cosmology.N_massive}; raise N_eff, lower N_massive or set m_nu: 0",
        )
    return cosmology, notes
