"""Conversion and range checks, driven by the fields of the settings' dataclasses."""

from dataclasses import Field, fields
from functools import cache
from typing import Any, get_args, get_origin

from intrinsicb.inputs.plain import values
from intrinsicb.inputs.plain.likely_mistakes import likely_mistake
from intrinsicb.inputs.plain.messages import error, join, unknown_key


@cache
def keys_of(section: type) -> dict[str, Field[Any]]:
    """The fields that a user may set."""
    return {field.name: field for field in fields(section) if "doc" in field.metadata}


def _nesting(kind: Any) -> list[Any]:
    """A type, that of its items, and so on inward."""
    return [kind, *(_nesting(get_args(kind)[0]) if get_args(kind) else ())]


def item_type(field: Field[Any]) -> Any:
    """The type of the value, or of each item if it is a list."""
    return _nesting(field.type)[-1]


def shape_of(field: Field[Any]) -> tuple[int, ...]:
    """How many items a list must have, and each list inside it: 0 if any number will do."""
    lists = [get_args(kind) for kind in _nesting(field.type) if get_origin(kind) is tuple]
    return tuple(0 if ... in items else len(items) for items in lists)


def takes_null(field: Field[Any]) -> bool:
    return type(None) in get_args(field.type)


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
        problem = f"{number:.10g} is out of range; give a value from {range_text(field)}"
        raise error(place, f"{problem}. {mistake}" if (mistake := likely_mistake(field.name, number)) else problem)
    return number


def _convert_nested(field: Field[Any], shape: tuple[int, ...], value: Any, place: str) -> Any:
    if not shape:
        return _convert_item(field, value, place)
    length, inner = shape[0], shape[1:]
    items = (values.to_rows if inner else values.to_list)(value, place)
    if not items or (length and len(items) != length):
        raise error(place, f"has {len(items)} values; give {length or 'at least one'}")
    places = (f"{place}, item {n}" if inner else place for n in range(1, len(items) + 1))
    return tuple(_convert_nested(field, inner, item, here) for item, here in zip(items, places, strict=True))


def convert(field: Field[Any], value: Any, place: str) -> Any:
    """The typed and checked value of one key."""
    if takes_null(field) and values.is_null(value):
        return None
    return _convert_nested(field, shape_of(field), value, place)


def convert_section(section: type, raw: Any, place: str) -> dict[str, Any]:
    """The typed and checked values of the keys that `raw` gives."""
    known, given = keys_of(section), values.to_mapping(raw, place)
    for key in given.keys() - known.keys():
        raise unknown_key(place, key, known)
    return {key: convert(known[key], value, join(place, key)) for key, value in given.items()}
