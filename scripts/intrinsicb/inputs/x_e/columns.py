"""The first two columns of a text table, however it was saved."""

import csv
import math
import re
from dataclasses import dataclass

from intrinsicb.inputs.plain.messages import error
from intrinsicb.inputs.plain.values import parse_number, unquote

COMMENT = re.compile(r"#|!|//|^\s*(%|```)")


@dataclass(frozen=True)
class Row:
    """Two numbers, and the line that they stand in."""

    line: int
    first: float
    second: float


def _cells(line: str) -> list[str]:
    """A comma separates cells only where nothing else does; otherwise it is a decimal comma."""
    if ";" in line or "|" in line:
        cells = re.split(r"[;|]", line.strip("|"))
    elif "," in line and (len(line.split()) == 1 or re.search(r",\s|\s,|[\"'],|,[\"']", line)):
        cells = next(csv.reader([line[:10000]], skipinitialspace=True))
    elif "\t" in line and not re.search(r"\S +\S", line):
        cells = line.split("\t")
    else:
        cells = line.split()
    cells = [unquote(cell) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _number(cell: str) -> float | None:
    return parse_number(cell.replace(",", "."))


def _is_numeric(cells: list[str]) -> bool:
    """Whether this is a row of data, well formed or not, as opposed to a title or a header."""
    filled = [cell for cell in cells if cell][:2]
    return len(filled) == 2 and all(_number(re.sub(r"[.,'\s]", "", cell)) is not None for cell in filled)


def _resembles(cells: list[str], row: list[str]) -> bool:
    """Whether a line above the first row is a damaged row."""
    pairs = [(_number(cell), _number(below)) for cell, below in zip(cells[:2], row, strict=False)]
    return any(one and other and math.isclose(one, other, rel_tol=0.1) for one, other in pairs)


def read_columns(text: str, place: str) -> tuple[list[str], list[Row]]:
    """The lines above the numbers (title, header, comments), and the rows."""
    lines = text.split("\n")
    table = [_cells(COMMENT.split(line, maxsplit=1)[0].strip()) for line in lines]
    start = next((i for i, cells in enumerate(table) if _is_numeric(cells)), len(table))
    if 0 < start < len(table) and _resembles(table[start - 1], table[start]):
        start -= 1
    filled = sorted({column for cells in table[start:] for column, cell in enumerate(cells) if cell})
    rows: list[Row] = []
    marks: dict[str, str] = {}
    for i, cells in enumerate(table[start:], start):
        if not cells:
            continue
        here = f"{place}, line {i + 1}"
        pair = [cells[column] if column < len(cells) else "" for column in filled[:2]]
        first, second = map(_number, pair)
        if first is None or second is None:
            raise error(
                here,
                f"expected two finite numbers, without thousands separators, not {lines[i].strip()!r:.80}; "
                "mend the line, or start it with #",
            )
        if len(cells) != len(table[start]):
            raise error(
                here,
                f"has {len(cells)} columns where line {start + 1} has {len(table[start])}; is the file cut "
                "short, or do numbers hold commas or spaces? Give every row the same columns",
            )
        marks |= {mark: cell for cell in pair for mark in ".," if mark in cell}
        if len(marks) == 2:
            raise error(here, f"{marks[',']} beside {marks['.']} is ambiguous; write numbers as 1234.5")
        rows.append(Row(i + 1, first, second))
    return [line for line in lines[:start] if line.strip()], rows
