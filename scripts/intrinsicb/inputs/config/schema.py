"""The JSON schema of the config, for editors. `python -m intrinsicb.inputs.config.schema` prints it."""

from dataclasses import Field, fields, is_dataclass
from typing import Any, get_args

import yaml

from intrinsicb.inputs.config.names import MAX_LENGTH, NAME_PATTERN, RESERVED_NAMES
from intrinsicb.inputs.other_codes.lacking import PLAIN_KEYS
from intrinsicb.inputs.other_codes.spellings import DERIVED_SPELLINGS, QUANTITY
from intrinsicb.inputs.plain.keys import fixed_length, is_list, item_type, keys_of
from intrinsicb.settings.keys import NAMED_SOURCES, Cosmology, Numerics, Settings
from intrinsicb.settings.precision import PRESETS

HEADER = "# For editors; the workflow validates more. Written by `python -m intrinsicb.inputs.config.schema`.\n"
JSON_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}

Schema = dict[str, Any]


def _item(field: Field[Any]) -> Schema:
    if choices := field.metadata.get("choices"):
        extra = list(NAMED_SOURCES) if field.name == "sources" else []
        numbers = [float(choice) for choice in choices if choice.replace(".", "", 1).isdigit()]
        return {"enum": [*extra, *choices, *numbers]}
    types = [JSON_TYPES[item_type(field)]]
    if "minimum" in field.metadata:
        types.append("string")  # YAML reads 1e-6 as text
    if type(None) in get_args(field.type):
        types.append("null")
    return {"type": types} | {key: field.metadata[key] for key in ("minimum", "maximum") if key in field.metadata}


def _value(field: Field[Any]) -> Schema:
    unit = f" [{field.metadata['unit']}]" if field.metadata["unit"] else ""
    description = {"description": field.metadata["doc"] + unit}
    if not is_list(field):
        return description | _item(field)
    items = {"type": "array", "items": _item(field)}
    if length := fixed_length(field):
        return description | items | {"minItems": length, "maxItems": length}
    return description | {"anyOf": [items | {"minItems": 1}, _item(field)]}


def _section(properties: Schema) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": False, "properties": properties}


def _axes(items: Schema) -> Schema:
    return _section({key: {"anyOf": [{"type": ["array", "null"], "items": ref}, ref]} for key, ref in items.items()})


def _spellings() -> Schema:
    known = keys_of(Cosmology)
    return {
        spelling: {"description": DERIVED_SPELLINGS[spelling], "type": ["number", "string"]}
        if spelling in DERIVED_SPELLINGS
        else _value(known[quantity])
        for spelling, quantity in QUANTITY.items()
    }


def _references(section: str, keys: Any) -> Schema:
    return {key: {"$ref": f"#/properties/{section}/properties/{key}"} for key in keys}


def config_schema() -> Schema:
    """The schema, from the fields of the settings."""
    model: Schema = {}
    for field in fields(Settings):
        if isinstance(field.type, type) and is_dataclass(field.type):
            model[field.name] = _section({name: _value(key) for name, key in keys_of(field.type).items()})
        else:
            model[field.name] = _value(field)
    model["cosmology"] = _section(
        {"file": {"description": "CAMB or CLASS parameter file", "type": ["string", "null"]}}
        | _spellings()
        | {key: {"const": neutral} for key, neutral in PLAIN_KEYS.items()}
    )
    model["precision"] = {"description": "preset of numerics", "enum": list(PRESETS)}
    models = {
        "type": ["object", "null"],
        "propertyNames": {
            "pattern": f"^{NAME_PATTERN}$",
            "maxLength": MAX_LENGTH,
            "not": {"enum": list(RESERVED_NAMES)},
        },
        "additionalProperties": _section({key: {"$ref": f"#/properties/{key}"} for key in model}),
    }
    scans = _axes(_references("numerics", keys_of(Numerics)))
    sweep = _section({key: {"type": ["array", "number", "string", "null"]} for key in QUANTITY})
    return {"title": "intrinsicb config"} | _section(model | {"models": models, "scans": scans, "sweep": sweep})


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def schema_text() -> str:
    """The schema as the text of workflow/schemas/config.schema.yaml."""
    return HEADER + yaml.dump(config_schema(), Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=110)


if __name__ == "__main__":
    print(schema_text(), end="")
