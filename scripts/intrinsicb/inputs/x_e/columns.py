"""The columns z and x_e of a text table, however it was saved."""

import csv
import math
import re

from intrinsicb.inputs.plain.messages import error
from intrinsicb.inputs.plain.values import parse_number, unquote

COMMENT = re.compile(r"#(?!DIV/|N/A|VALUE!|REF!)|!|//|^\s*(%|```)")  # a spreadsheet's error is none
NAMES = (
    r"z|redshiftz?",
    r"xe(z|nenh|tot|total)?|nenh|(free)?(electron|ioni[sz]ation)fraction(xe)?",
)  # by their letters
IN_TITLES = re.compile(r"(vs|versus|against|of|as|and|for|from)\W*")

Row = tuple[float, float, int]  # z, x_e, and the line that they stand in


def _cells(line: str) -> list[str]:
    """A comma separates cells only where nothing else does; otherwise it is a decimal comma."""
    if ";" in line or "|" in line:
        cells = re.split(r"[;|]", line.strip("|"))
    elif "," in line and (len(line.split()) == 1 or re.search(r",\s|\s,|[\"'],|,[\"'A-Za-z]", line)):
        cells = next(csv.reader([line[:10000]], skipinitialspace=True))
    else:
        cells = line.split("\t" if "\t" in line and not re.search(r"\d +[-+.\d]", line) else None)
    while cells and not unquote(cells[-1]):
        cells.pop()
    return [unquote(cell) for cell in cells]


def _number(cell: str) -> float | None:
    return parse_number(cell.replace(",", "."))


def _first_row(table: list[list[str]]) -> int:
    """Where the data start, well formed or not, below any title or header."""
    for i, cells in enumerate(table):
        if sum(_number(re.sub(r"[.,'\s]", "", cell)) is not None for cell in list(filter(None, cells))[:2]) == 2:
            above = [_number(cell) for cell in table[i - 1]] if i else []
            pairs = zip(above[:2], map(_number, cells), strict=False)
            alike = any(a and b and math.isclose(a, b, rel_tol=0.1) for a, b in pairs)
            return i - (alike or (1 < len(above) <= len(cells) and above[0] is not None))  # a damaged row
    return len(table)


def _position(wanted: str, cells: list[str]) -> int:
    """Of the first cell with this name, or else of the only one that has it before a comma; -1 if there is none."""
    whole, heads = (
        [i for i, cell in enumerate(cells) if re.fullmatch(wanted, re.sub(rf"{tail}[\W_]", "", cell))]
        for tail in ("", ",.*|")
    )
    return whole[0] if whole else heads[0] if len(heads) == 1 else -1


def _named_columns(header: str, rows: list[list[str]]) -> list[int]:
    """The positions of z and x_e, if this line is a header that names both."""
    text = re.sub(r'^"([^"]*(""[^"]*)*)"[,;\s]*$', lambda whole: whole[1].replace('""', '"'), header.strip().lower())
    text = re.sub(r"\[.*?\]|\(.*?\)|^([a-z ]+:|columns?\b)", "", text.lstrip("#!%/ "))  # units, and a label
    text = COMMENT.split(text, maxsplit=1)[0].strip()
    quoted = re.findall(r'"[^"]*"|\S+', text) if '"' in text else []
    for cells in (re.split(r"\b\d+:", text)[1:], _cells(text), re.split(r"\s{2,}", text), quoted):
        found, is_title = [_position(wanted, cells) for wanted in NAMES], any(map(IN_TITLES.fullmatch, cells))
        if min(found) >= 0 and not is_title and (unnamed := len(rows[0]) - len(cells)) in (0, 1):
            # R and pandas leave the index without a name; without a shift, x_e would then be an index or z.
            shift = unnamed and any((_number(cell) or 0) > 2 for row in rows for cell in row[found[1] :][:1])
            return [position + shift for position in found]
    return []


def read_columns(text: str, place: str) -> list[Row]:
    """The columns that a header names z and x_e, or else the first two."""
    lines = text.split("\n")
    table = [_cells(COMMENT.split(line, maxsplit=1)[0].strip()) for line in lines]
    if (start := _first_row(table)) == len(table):
        return []
    heading = [line for line in reversed(lines[:start]) if line.strip()]
    columns = next(filter(None, (_named_columns(line, table[start:]) for line in heading)), None)
    if not columns and heading and re.match(r"[\W_]*(1\s*\+\s*z|z\s*\+\s*1)\b", heading[0], re.IGNORECASE):
        raise error(place, "its header names the first column 1 + z; give z")
    columns = columns or sorted({column for cells in table[start:] for column, cell in enumerate(cells) if cell})[:2]
    rows: list[Row] = []
    marks: dict[str, str] = {}
    for i, cells in filter(lambda row: row[1], enumerate(table[start:], start)):
        here = f"{place}, line {i + 1}"
        pair = [cells[column] if column < len(cells) else "" for column in columns]
        z, x_e = map(_number, pair)
        if z is None or x_e is None:
            problem = f"expected two finite numbers, without thousands separators, not {lines[i].strip()!r:.80}"
            raise error(here, f"{problem}; mend the line, or start it with #")
        if len(cells) != len(table[start]):
            problem = f"has {len(cells)} columns where line {start + 1} has {len(table[start])}"
            raise error(here, f"{problem}; is the file cut short, or do numbers hold commas or spaces?")
        marks |= {mark: cell for cell in pair for mark in ".," if mark in cell}
        if len(marks) == 2:
            raise error(here, f"{marks[',']} beside {marks['.']} is ambiguous; write numbers as 1234.5")
        rows.append((z, x_e, i + 1))
    return rows
