"""Conversion and range checks, driven by the fields of the settings' dataclasses."""

from dataclasses import Field, fields
from functools import cache
from typing import Any, get_args, get_origin

from intrinsicb.inputs.plain import values
from intrinsicb.inputs.plain.messages import error, join, unknown_key


@cache
def keys_of(section: type) -> dict[str, Field[Any]]:
    """The fields that a user may set."""
    return {field.name: field for field in fields(section) if "doc" in field.metadata}


def item_type(field: Field[Any]) -> Any:
    """The type of the value, or of each item if it is a list."""
    return (get_args(field.type) or (field.type,))[0]


def length_of(field: Field[Any]) -> int | None:
    """How many items a list must have: 0 if any number will do, and None if the key takes no list."""
    items = get_args(field.type)
    return (0 if ... in items else len(items)) if get_origin(field.type) is tuple else None


def in_range(field: Field[Any], number: float) -> bool:
    return field.metadata["minimum"] <= number <= field.metadata["maximum"]


def range_text(field: Field[Any]) -> str:
    """The allowed range, as in `20 to 150 km/s/Mpc`."""
    return "{minimum:.10g} to {maximum:.10g} {unit}".format(**field.metadata).strip()


def _convert_item(field: Field[Any], value: Any, place: str) -> Any:
    kind = item_type(field)
    if "choices" in field.metadata:
        return values.to_choice(value, field.metadata["choices"], place)
    if kind is bool:
        return values.to_bool(value, place)
    if kind is str:
        return str(values.to_path(value, place))
    number = values.to_int(value, place) if kind is int else values.to_float(value, place, field.metadata["unit"])
    if not in_range(field, number):
        raise error(place, f"{number:.10g} is out of range; give a value from {range_text(field)}")
    return number


def convert(field: Field[Any], value: Any, place: str) -> Any:
    """The typed and checked value of one key."""
    if type(None) in get_args(field.type) and values.is_null(value):
        return None
    if (length := length_of(field)) is None:
        return _convert_item(field, value, place)
    items = values.to_list(value, place)
    if not items or (length and len(items) != length):
        raise error(place, f"has {len(items)} values; give {length or 'at least one'}")
    return tuple(_convert_item(field, item, place) for item in items)


def convert_section(section: type, raw: Any, place: str) -> dict[str, Any]:
    """The typed and checked values of the keys that `raw` gives."""
    known, given = keys_of(section), values.to_mapping(raw, place)
    for key in given.keys() - known.keys():
        raise unknown_key(place, key, known)
    return {key: convert(known[key], value, join(place, key)) for key, value in given.items()}
