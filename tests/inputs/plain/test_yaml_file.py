"""Nesting and aliases have a limit, in files, in text and in Python's own data."""

import itertools
from functools import reduce

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.inputs.config.study import load_yaml, resolve_study
from intrinsicb.inputs.plain.yaml_file import MAX_DEPTH

TOO_LARGE = f"past the limit of {MAX_DEPTH} levels"
TEXTS = {
    "lists": "{a: " + "[" * 5000 + "]" * 5000 + "}",
    "sections": "{a: " * 5000 + "1" + "}" * 5000,
    "aliases": "{a0: &a0 [1], " + ", ".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]" for n in range(12)) + "}",
    "merges": "{a0: &a0 {b: 1}, " + ", ".join(f"a{n + 1}: &a{n + 1} {{<<: [*a{n}, *a{n}]}}" for n in range(60)) + "}",
    "itself": "{a: &a [*a]}",
}


@pytest.mark.parametrize("kind", TEXTS)
def test_yaml_past_the_limit_is_refused(tmp_path, kind):
    (tmp_path / "c.yaml").write_text(TEXTS[kind])
    with pytest.raises(ConfigError, match=rf"c\.yaml: is {TOO_LARGE}"):
        load_yaml(tmp_path / "c.yaml")


def test_a_section_as_text_has_the_same_limit():
    with pytest.raises(ConfigError, match=f"numerics: is {TOO_LARGE}"):
        resolve_model({"numerics": TEXTS["aliases"]})


def test_the_limit_is_the_stated_one(tmp_path):
    (tmp_path / "c.yaml").write_text("{a: " * MAX_DEPTH + "1" + "}" * MAX_DEPTH)
    assert list(load_yaml(tmp_path / "c.yaml")) == ["a"]
    (tmp_path / "c.yaml").write_text("".join(f"{' ' * n}a:\n" for n in range(MAX_DEPTH + 1)))
    with pytest.raises(ConfigError, match=TOO_LARGE):
        load_yaml(tmp_path / "c.yaml")


@pytest.mark.parametrize("wrap", [lambda x: {"a": x}, lambda x: [x], lambda x: (x, x)])
def test_python_data_past_the_limit_is_refused(wrap):
    with pytest.raises(ConfigError, match=TOO_LARGE):
        resolve_model({"cosmology": {"omk": reduce(lambda inner, _: wrap(inner), range(5000), 0)}})


def test_an_endless_list_is_refused():
    with pytest.raises(ConfigError, match=f"sweep.H0: is {TOO_LARGE}"):
        resolve_study({"sweep": {"H0": itertools.count(50)}})
