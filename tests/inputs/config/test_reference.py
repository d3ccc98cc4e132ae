"""The schema and config/README.md say what the declarations say."""

import re
from dataclasses import dataclass
from pathlib import Path

import jsonschema
import pytest
import yaml

from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.inputs.config.reference import COMMAND, config_schema, schema_text, with_key_tables
from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.settings.declaration import key
from intrinsicb.settings.keys import SECTIONS

ROOT = Path(__file__).parents[3]
README = (ROOT / "config/README.md").read_text(encoding="utf-8")


def is_valid(config):
    return jsonschema.Draft202012Validator(config_schema()).is_valid(config)


def test_the_stored_schema_and_tables_are_current():
    assert (ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8") == schema_text(), f"run {COMMAND}"
    assert with_key_tables(README) == README, f"run {COMMAND}"


def test_a_new_section_needs_only_its_declaration(monkeypatch):
    @dataclass(frozen=True)
    class Dust:
        warmth: float = key(19.6, "temperature of the grains", "K", minimum=3.0, maximum=50.0, enters="spectrum")

    monkeypatch.setitem(SECTIONS, "dust", Dust)
    written = with_key_tables(README)
    assert "| `warmth` | temperature of the grains | K | `19.6` | 3 to 50 |\n\n## `models`" in written
    assert with_key_tables(written) == written
    assert [is_valid({"dust": {"warmth": value}}) for value in (20, 2)] == [True, False]


def test_the_defaults_of_the_tables_are_those_of_an_empty_config():
    config = {}
    for heading, table in re.findall(r"^## (Top level|`\w+`)\n\n((?:\|.*\n)+)", README, re.MULTILINE):
        rows = [re.split(r" \| ", line.strip("| ").replace("`", "")) for line in table.splitlines()[2:]]
        defaults = {row[0]: yaml.safe_load(row[-2]) for row in rows}
        config |= defaults if heading == "Top level" else {heading.strip("`"): defaults}
    assert len(config) > 8
    assert is_valid(config)
    assert resolve_model(config)[0] == resolve_model({})[0]


@pytest.mark.parametrize(
    "config",
    [
        {"cosmolgy": {}},
        {"models": {"a": {"numerics": {"n_l": 1}}}},
        {"scans": {"n_l": [1]}},
        {"sources": []},
        {"sweep": {"l_max": [9]}},
    ],
)
def test_the_schema_refuses_wrong_configs(config):
    assert not is_valid(config)


def test_the_readme_example_is_valid():
    config = yaml.safe_load(re.search(r"```yaml\n(.*?)```", README, re.DOTALL)[1])
    study = resolve_study(config)
    assert list(study.models) == ["fiducial", "tilted"]
    assert len(study.sweep_points) == 6
    assert study.notes == []
    assert is_valid(config)
