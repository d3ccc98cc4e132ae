"""YAML as people write it."""

import os
import re
from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import Any

import yaml

from intrinsicb.inputs.plain.messages import error
from intrinsicb.inputs.plain.text import read_text

MAX_DEPTH, MAX_ITEMS = 20, 200_000  # of a config, with each alias written out
TOO_LARGE = f"is past the limit of {MAX_DEPTH} levels of nesting or {MAX_ITEMS} values; write it more plainly"


def _inside(item: Any) -> Iterable[Any]:
    item = item.value if isinstance(item, yaml.Node) else item
    parts = item.items() if isinstance(item, Mapping) else item if isinstance(item, list | tuple | set) else ()
    return chain.from_iterable(part if isinstance(part, tuple) else (part,) for part in parts)  # a pair is no level


def within_limits(data: Any, place: str) -> Any:
    """Python's data or YAML's nodes, checked before anything recurses into them or writes out their aliases."""
    level, room = [data], MAX_ITEMS
    for _ in range(MAX_DEPTH + 1):
        level = list(islice(chain.from_iterable(map(_inside, level)), max(room + 1, 0)))
        room -= len(level)
    if level or room < 0:
        raise error(place or "the config", TOO_LARGE)
    return data


class _Loader(yaml.SafeLoader):
    """Refuses a key that is given twice, where PyYAML would keep the last."""

    def fetch_more_tokens(self) -> None:
        if self.flow_level > MAX_DEPTH:  # the scanner's time grows as the square of the open brackets
            raise RecursionError
        super().fetch_more_tokens()

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        lines: dict[str, int] = {}
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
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
    try:
        loader = _Loader(re.sub(r"(?m)^```.*", "", _without_tabs(text, place)))  # pasted with its Markdown fence
        node = within_limits(loader.get_single_node(), place)
        return node and loader.construct_document(node)
    except RecursionError:
        raise error(place, TOO_LARGE) from None
    except yaml.MarkedYAMLError as cause:
        line = f", line {cause.problem_mark.line + 1}" if cause.problem_mark else ""
        context = f"{cause.context}, " if cause.context else ""
        raise error(f"{place}{line}", f"not valid YAML: {context}{cause.problem}") from None
    except yaml.YAMLError as cause:
        raise error(place, f"not valid YAML: {cause}") from None


def load_yaml(path: str | os.PathLike[str]) -> dict[Any, Any]:
    """The keys of a config file; an empty file has none."""
    content = parse_yaml(read_text(path), str(path))
    if not isinstance(content, dict | None):
        raise error(str(path), "expected lines `key: value`; a CAMB or CLASS file goes under cosmology: {file: ...}")
    return content or {}
