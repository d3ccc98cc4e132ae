"""Conversion and range checks, driven by the fields of the settings' dataclasses."""

from dataclasses import Field, fields
from functools import cache
from typing import Any, get_args, get_origin

from intrinsicb.inputs.plain.messages import error, join, unknown_key
from intrinsicb.inputs.plain.values import (
    is_null,
    to_bool,
    to_choice,
    to_float,
    to_int,
    to_list,
    to_mapping,
    to_path,
)


@cache
def keys_of(section: type) -> dict[str, Field[Any]]:
    """The fields that a user may set."""
    return {field.name: field for field in fields(section) if "doc" in field.metadata}


def item_type(field: Field[Any]) -> Any:
    """The type of the value, or of each item if it is a list."""
    return (get_args(field.type) or (field.type,))[0]


def is_list(field: Field[Any]) -> bool:
    """Whether the key takes a list."""
    return get_origin(field.type) is tuple


def fixed_length(field: Field[Any]) -> int | None:
    """The number of items of a list that must have so many."""
    return len(get_args(field.type)) if is_list(field) and ... not in get_args(field.type) else None


def in_range(field: Field[Any], number: float) -> bool:
    """Whether the number is allowed."""
    return field.metadata["minimum"] <= number <= field.metadata["maximum"]


def range_text(field: Field[Any]) -> str:
    """The allowed range, as in `20 to 150 km/s/Mpc`."""
    return "{minimum:.10g} to {maximum:.10g} {unit}".format(**field.metadata).strip()


def _convert_item(field: Field[Any], value: Any, place: str) -> Any:
    kind = item_type(field)
    if "choices" in field.metadata:
        return to_choice(value, field.metadata["choices"], place)
    if kind is bool:
        return to_bool(value, place)
    if kind is str:
        return str(to_path(value, place))
    number = to_int(value, place) if kind is int else to_float(value, place)
    if not in_range(field, number):
        raise error(place, f"{number:.10g} is out of range; give a value from {range_text(field)}")
    return number


def convert(field: Field[Any], value: Any, place: str) -> Any:
    """The typed and checked value of one key."""
    if type(None) in get_args(field.type) and is_null(value):
        return None
    if not is_list(field):
        return _convert_item(field, value, place)
    items = to_list(value, place)
    length = fixed_length(field)
    if not items or (length and len(items) != length):
        raise error(place, f"has {len(items)} values; give {length or 'at least one'}")
    return tuple(_convert_item(field, item, place) for item in items)


def convert_section(section: type, raw: Any, place: str) -> dict[str, Any]:
    """The typed and checked values of the keys that `raw` gives."""
    known = keys_of(section)
    converted = {}
    for key, value in to_mapping(raw, place).items():
        if key not in known:
            raise unknown_key(place, key, known)
        converted[key] = convert(known[key], value, join(place, key))
    return converted
