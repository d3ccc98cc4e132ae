"""The schema and config/README.md say what the settings' fields say."""

import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import jsonschema
import pytest
import yaml

from intrinsicb.inputs.config.names import RESERVED_NAMES
from intrinsicb.inputs.config.schema import config_schema, schema_text
from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.inputs.other_codes.spellings import OTHER_SPELLINGS
from intrinsicb.inputs.plain.keys import convert, keys_of, range_text
from intrinsicb.settings.keys import NAMED_SOURCES, Settings
from intrinsicb.settings.precision import PRESETS

ROOT = Path(__file__).parents[3]
README = (ROOT / "config/README.md").read_text(encoding="utf-8")
SECTIONS = {"Top level": Settings} | {
    f"`{f.name}`": f.type for f in fields(Settings) if is_dataclass(f.type) and fields(f.type)
}


def table_under(heading):
    """The rows of the first table under a heading, by key and column."""
    section = README.split(f"\n## {heading}\n")[1]
    table = re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0].replace("`", "")
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def test_the_stored_schema_is_current():
    stored = (ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8")
    assert stored == schema_text(), "python -m intrinsicb.inputs.config.schema > workflow/schemas/config.schema.yaml"


@pytest.mark.parametrize(
    "config",
    [{"cosmolgy": {}}, {"models": {"a": {"numerics": {"n_l": 1}}}}, {"scans": {"n_l": [1]}}, {"sources": []}],
)
def test_the_schema_refuses_wrong_configs(config):
    assert not jsonschema.Draft202012Validator(config_schema()).is_valid(config)


@pytest.mark.parametrize("heading", SECTIONS)
def test_the_readme_lists_every_key_with_unit_default_and_range(heading):
    rows = table_under(heading)
    rows.pop("precision", None)
    known = keys_of(SECTIONS[heading])
    assert list(rows) == list(known)
    for name, field in known.items():
        row, default = rows[name], yaml.safe_load(rows[name]["Default"])
        assert row.get("Unit", "") == field.metadata["unit"], name
        assert convert(field, NAMED_SOURCES[default] if name == "sources" else default, name) == field.default
        if "minimum" in field.metadata:
            assert f"{row['Range']} {row.get('Unit', '')}".strip() == range_text(field), name
        assert set(field.metadata.get("choices", ())) <= set(re.split(r"[,;] ", row["Range"])), name


def test_the_readme_lists_spellings_presets_and_reserved_names():
    assert {name: row["Also"] for name, row in table_under("`cosmology`").items()} == {
        name: ", ".join(others) for name, others in OTHER_SPELLINGS.items()
    }
    assert table_under("Top level")["precision"]["Range"] == ", ".join(PRESETS)
    assert all(f"`{name}`" in README for name in (*RESERVED_NAMES, *NAMED_SOURCES))


def test_the_readme_example_is_valid():
    config = yaml.safe_load(re.search(r"```yaml\n(.*?)```", README, re.DOTALL)[1])
    study = resolve_study(config)
    assert list(study.models) == ["fiducial", "tilted"]
    assert len(study.sweep_points) == 6
    assert study.notes == []
    assert jsonschema.Draft202012Validator(config_schema()).is_valid(config)
