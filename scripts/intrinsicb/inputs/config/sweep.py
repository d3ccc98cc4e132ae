"""The axes of a sweep: which keys it takes, and the layer that each of its points amounts to."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.other_codes.lacking import lack_of
from intrinsicb.inputs.other_codes.spellings import QUANTITY, quantity_of, unit_of
from intrinsicb.inputs.plain.keys import convert, item_type, keys_of, shape_of
from intrinsicb.inputs.plain.messages import closest, error, join, unknown_key
from intrinsicb.inputs.plain.values import is_null, to_float, to_list, to_mapping, word_of
from intrinsicb.settings.keys import SECTIONS

MAX_POINTS = 10_000

Point = tuple[float | str, ...]  # the one word among the values is BBN
Axes = dict[str, Point]  # the values of each key, in the user's spelling

FIELDS = {f"{name}.{key}": field for name, section in SECTIONS.items() for key, field in keys_of(section).items()}
FULL = [*(f"cosmology.{key}" for key in QUANTITY), *(key for key in FIELDS if not key.startswith("cosmology."))]
ENDINGS = {key: key.partition(".")[2] for key in FULL}
BARE = {name: [key for key in FULL if ENDINGS[key] == name] for name in ENDINGS.values()}  # what each may stand for
BARE |= {name: [f"cosmology.{name}"] for name in QUANTITY} | {"frequency": ["telescope.frequency"]}


def _objection(key: str) -> str:
    """Why a sweep cannot take this key, if it cannot."""
    if key == "numerics.l_max":
        return "sets the multipoles, which all points share; vary it under scans or models"
    if key.startswith(("vegas.", "three_point.")):
        return "enters no result of a sweep; vary it under models"
    if key in FIELDS and (item_type(FIELDS[key]) not in (int, float) or shape_of(FIELDS[key])):
        return "is not a number; vary it under models"
    return ""


def _meanings(axis: str) -> list[str]:
    return [axis] if axis in FULL else BARE.get(axis, [])


SWEPT = [axis for axis in (*BARE, *FULL) if len(keys := _meanings(axis)) == 1 and not _objection(keys[0])]


def _refusal(axis: Any) -> ConfigError:
    place, name = join("sweep", str(axis)), str(axis).removeprefix("cosmology.")
    if len(keys := _meanings(axis)) > 1 and (possible := [key for key in keys if not _objection(key)]):
        return error(place, f"is a key of several sections; write {' or '.join(possible)}")
    if keys:
        return error(place, _objection(keys[0]))
    if lack := lack_of(name):
        remedy = f"write {lack.our_key}" if lack.our_key else "intrinsicb does not have it, so remove the key"
        return error(place, f"asks for {lack.physics}; {remedy}")
    if axis in SECTIONS:
        return error(place, f"is a section; write each of its keys as {axis}.key")
    try:
        quantity_of(name, "sweep", tuple(key for key in SWEPT if key not in FULL and key not in QUANTITY))
    except ConfigError as unknown:  # it knows the names of other codes
        if "." not in name:
            return unknown
    match = closest(str(axis), SWEPT)
    return unknown_key("sweep", axis, [key for key in FIELDS if key in SWEPT], match and f"did you mean {match}?")


def setting_of(axis: str) -> str:
    """The field of `Settings` behind an axis, as `section.key`."""
    section, _, key = _meanings(axis)[0].partition(".")
    if section == "cosmology":
        return join(section, QUANTITY[key])
    return BARE[key][0] if key == "frequency" else join(section, key)


def _value(axis: str, item: Any, place: str) -> float | str:
    if (setting := setting_of(axis)) == "cosmology.Y_p" and word_of(item) == "bbn":
        return "BBN"
    if setting.startswith("cosmology."):  # its range applies after conversion
        return to_float(item, place, unit_of(axis.removeprefix("cosmology.")))
    if is_null(item):
        raise error(place, "takes numbers only; a model may leave the key unset")
    return convert(FIELDS[setting], item, place)


def sweep_axes(sections: Sequence[Any]) -> Axes:
    """From the section `sweep` of each layer. A later one replaces an axis, in any spelling, or drops it."""
    axes: dict[str, tuple[str, Point]] = {}
    for section in sections:
        spelled: dict[str, str] = {}
        for axis, raw in to_mapping(section, "sweep").items():
            if axis not in SWEPT:
                raise _refusal(axis)
            place, setting = join("sweep", axis), setting_of(axis)
            items = [] if is_null(raw) else to_list(raw, place)
            if items and spelled.setdefault(setting, axis) != axis:
                raise error("sweep", f"{spelled[setting]} and {axis} both set {setting}; keep one")
            if items or setting not in spelled:
                axes[setting] = axis, tuple(dict.fromkeys(_value(axis, item, place) for item in items))
    kept = {axis: values for axis, values in axes.values() if values}
    if (size := math.prod(map(len, kept.values()))) > MAX_POINTS:
        raise error("sweep", f"has {size} points; use at most {MAX_POINTS}")
    return kept


def layer_at(point: Mapping[str, float | str]) -> dict[str, dict[str, Any]]:
    """The keys of a model that give each axis its value."""
    layer: dict[str, dict[str, Any]] = {}
    for axis, value in point.items():
        section, _, key = _meanings(axis)[0].partition(".")
        layer.setdefault(section, {})[key] = value
    return layer
