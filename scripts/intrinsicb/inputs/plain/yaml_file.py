"""YAML as people write it."""

import os
import re
from collections.abc import Hashable
from typing import Any

import yaml

from intrinsicb.inputs.plain.messages import error
from intrinsicb.inputs.plain.text import read_text


class _Loader(yaml.SafeLoader):
    """Refuses a key that is given twice, where PyYAML would keep the last."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        lines: dict[Hashable, int] = {}
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in lines:
                problem = f"{key.value} is given twice (first in line {lines[key.value]}); keep one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[key.value] = key.start_mark.line + 1
        return node


def _integer(loader: yaml.SafeLoader, node: yaml.ScalarNode) -> int | str:
    """YAML 1.1 reads 0100 as 64 and 1:30 as 90; leave such spellings to our own parser."""
    return loader.construct_yaml_int(node) if re.fullmatch(r"[+-]?(0|[1-9][\d_]*)", node.value) else node.value


_Loader.add_constructor("tag:yaml.org,2002:int", _integer)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def _without_tabs(text: str, place: str) -> str:
    indents = re.findall(r"^[ \t]+(?=[^\s#])", text, flags=re.MULTILINE)
    if any("\t" in indent for indent in indents) and any(indent[0] == " " for indent in indents):
        raise error(place, "is indented with both tabs and spaces, which is ambiguous; use spaces only")
    return text.replace("\t", "    ")


def parse_yaml(text: str, place: str) -> Any:
    """The plain data in a YAML text."""
    try:
        return yaml.load(_without_tabs(text, place), _Loader)
    except yaml.MarkedYAMLError as cause:
        line = f", line {cause.problem_mark.line + 1}" if cause.problem_mark else ""
        context = f"{cause.context}, " if cause.context else ""
        raise error(f"{place}{line}", f"not valid YAML: {context}{cause.problem}") from None
    except yaml.YAMLError as cause:
        raise error(place, f"not valid YAML: {cause}") from None


def load_yaml(path: str | os.PathLike[str]) -> dict[Any, Any]:
    """The keys of a config file; an empty file has none."""
    content = parse_yaml(read_text(path), str(path))
    if content is None:
        return {}
    if not isinstance(content, dict):
        raise error(
            str(path),
            "expected lines of the form `key: value`; a CAMB or CLASS file goes under cosmology: {file: ...}",
        )
    return content
