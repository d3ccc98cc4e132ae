"""The first two columns of a text table, however it was saved."""

import csv
import re
from dataclasses import dataclass

from intrinsicb.inputs.messages import error
from intrinsicb.inputs.values import parse_number, unquote

COMMENT = re.compile(r"#|!|//|^\s*%")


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


def read_columns(text: str, place: str) -> tuple[list[str], list[Row]]:
    """The lines above the numbers (title, header, comments), and the rows."""
    heading: list[str] = []
    rows: list[Row] = []
    width = 0
    marks: dict[str, str] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        cells = _cells(COMMENT.split(line, maxsplit=1)[0].strip())
        while cells and not cells[0] and not rows:
            cells.pop(0)
        cells = cells[-width:] if width and len(cells) > width and not any(cells[:-width]) else cells
        first, second = (parse_number(cell.replace(",", ".")) for cell in [*cells, "", ""][:2])
        here = f"{place}, line {number}"
        if first is None or second is None:
            if rows and cells:
                raise error(here, f"expected two finite numbers, not {line.strip()!r:.80}; mend or remove it")
            if not rows and line.strip():
                heading.append(line)
            continue
        if rows and len(cells) != width:
            raise error(
                here,
                f"has {len(cells)} columns where line {rows[0].line} has {width}; is the file cut short, "
                "or do numbers hold commas or spaces? Give every row the same columns",
            )
        marks |= {mark: cell for cell in cells[:2] for mark in ".," if mark in cell}
        if len(marks) == 2:
            raise error(
                here,
                f"{marks[',']} beside {marks['.']} is ambiguous; write numbers as 1234.5",
            )
        width = len(cells)
        rows.append(Row(number, first, second))
    return heading, rows
