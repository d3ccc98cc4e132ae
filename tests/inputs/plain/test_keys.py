"""Keys that hold a list of lists."""

from dataclasses import dataclass

import jsonschema
import numpy as np
import pytest
import yaml

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.reference import config_schema
from intrinsicb.inputs.plain.keys import convert_section
from intrinsicb.settings.declaration import key
from intrinsicb.settings.keys import SECTIONS


@dataclass(frozen=True)
class Shapes:
    triples: tuple[tuple[int, int, int], ...] | None = key(None, "sides", minimum=2, maximum=99, enters="spectrum")


def triples(value):
    return convert_section(Shapes, {"triples": value}, "shapes")["triples"]


@pytest.mark.parametrize("rows", [((4, 5, 6),), ((4, 5, 6), (7, 8, 9)), ((4, 5, 6), (7, 8, 9), (3, 2, 2))])
def test_rows_may_be_written_in_any_form(rows):
    texts = [str(list(rows)), str(np.array(rows).tolist()).replace(" ", "")]
    parsed = [yaml.load(text, loader) for text in texts for loader in (yaml.BaseLoader, yaml.SafeLoader)]
    for written in (rows, np.array(rows, float), list(np.array(rows)), zip(*np.array(rows).T, strict=True)):
        assert triples(written) == rows
    assert {triples(written) for written in (*texts, *parsed)} == {rows}


@pytest.mark.parametrize("value", [(4, 5, 6), np.array([4, 5, 6]), "[4,5,6]", "(4, 5, 6)", "4 5 6", ["4", "5", "6"]])
def test_a_single_row_is_a_list_of_one(value):
    assert triples(value) == ((4, 5, 6),)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([[4, 5, 6], [4, 5]], "item 2: has 2 values; give 3"),
        ([[4, 5, 6], 7], "item 2: has 1 values"),
        ([[4, 5, 100]], "item 1: 100 is out of range"),
        ([4, 5.5, 6], "item 1: expected a whole number"),
        ([], "has 0 values"),
        ("[(4, 5, 6]", "not valid YAML"),
    ],
)
def test_a_wrong_row_is_named(value, message):
    with pytest.raises(ConfigError, match=rf"^shapes\.triples.*{message}"):
        triples(value)


def test_the_schema_takes_rows_a_row_or_null(monkeypatch):
    monkeypatch.setitem(SECTIONS, "shapes", Shapes)
    schema = jsonschema.Draft202012Validator(config_schema())
    values = [[[4, 5, 6]], [4, 5, 6], None, [[4, 5]], [[4, 5, 1]]]
    assert [schema.is_valid({"shapes": {"triples": value}}) for value in values] == [True] * 3 + [False] * 2
    assert triples("null") is None
