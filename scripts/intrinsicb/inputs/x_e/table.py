"""A user's table of the free electron fraction x_e(z) = n_e / n_H."""

import hashlib
import os
import re
from bisect import bisect_left
from itertools import pairwise

from intrinsicb.inputs.plain.messages import Note, error
from intrinsicb.inputs.plain.text import read_text
from intrinsicb.inputs.x_e.columns import Row, read_columns
from intrinsicb.settings.keys import LOWEST_TABLE_Z, Cosmology, Settings, Table

Z_LOW, Z_HIGH = 200.0, 3000.0  # the range that a table must cover
X_E_MAX = 1.8  # fully ionized, at the largest Y_p
LAYOUT = "the first column must be z and the second x_e = n_e / n_H"


def _check_columns(heading: list[str], rows: list[Row], place: str) -> None:
    if len(rows) < 2:
        raise error(place, f"has fewer than two rows with two numbers; {LAYOUT}")
    if heading and re.match(r"[\W_]*(1\s*\+\s*z|z\s*\+\s*1)\b", heading[-1], re.IGNORECASE):
        raise error(place, f"its header names the first column 1 + z; {LAYOUT}")
    if max(row.first for row in rows) <= X_E_MAX:
        if max(row.second for row in rows) > Z_LOW:
            raise error(place, f"its columns look swapped; {LAYOUT}")
        raise error(place, f"its first column stays below {X_E_MAX:g} (a scale factor?); {LAYOUT}")
    for row in rows:
        if row.first <= -1 or not 0 < row.second <= X_E_MAX:
            raise error(
                f"{place}, line {row.line}",
                f"z = {row.first:g}, x_e = {row.second:g} is unphysical; {LAYOUT}, above 0 and at most {X_E_MAX:g}",
            )


def _ascending(rows: list[Row], place: str) -> list[Row]:
    if rows[0].first > rows[-1].first:
        rows = rows[::-1]
    kept = rows[:1]
    for before, row in pairwise(rows):
        if row.first > before.first:
            kept.append(row)
        elif (row.first, row.second) != (before.first, before.second):
            raise error(
                f"{place}, line {row.line}",
                f"z = {row.first:g} next to z = {before.first:g} is repeated or out of order; "
                "sort the rows by z, with one x_e for each",
            )
    return kept


def _check_sampling(z: list[float], place: str) -> None:
    if z[0] > Z_LOW or z[-1] < Z_HIGH:
        raise error(
            place,
            f"the range of z, {z[0]:g} to {z[-1]:g}, is too short; it must cover {Z_LOW:g} to {Z_HIGH:g}",
        )
    for low, high in pairwise(z):
        widest = max(50.0, 0.05 * high) if high > 700 and low < 1600 else 0.35 * high
        if high > Z_LOW and low < Z_HIGH and high - low > widest * (1 + 1e-6):
            raise error(
                place,
                f"is too sparse to interpolate between z = {low:g} and {high:g}; "
                f"give a row at least every 50 in z from {Z_LOW:g} to {Z_HIGH:g}",
            )


def _interpolate(table: Table, at: float) -> float:
    z, x_e = table
    i = max(bisect_left(z, at), 1)
    return x_e[i - 1] + (x_e[i] - x_e[i - 1]) * (at - z[i - 1]) / (z[i] - z[i - 1])


def read_xe_table(path: str | os.PathLike[str]) -> Table:
    """z, ascending, and x_e, from the first two columns of Recfast's, HyRec's, CosmoRec's or any table."""
    place = str(path)
    heading, rows = read_columns(read_text(path), place)
    _check_columns(heading, rows, place)
    rows = _ascending(rows, place)
    table = [row.first for row in rows], [row.second for row in rows]
    _check_sampling(table[0], place)
    late, early = _interpolate(table, Z_LOW), _interpolate(table, Z_HIGH)
    if early < 0.8 or late > 0.1:
        raise error(
            place,
            f"is no history of recombination, with x_e = {early:.3g} at z = {Z_HIGH:g} and {late:.3g} at "
            f"z = {Z_LOW:g}; {LAYOUT}",
        )
    return table


def table_hash(table: Table) -> str:
    """A hash of the numbers, the same however the file was saved."""
    return hashlib.sha256(repr(table).encode()).hexdigest()


def table_of(settings: Settings) -> Table | None:
    """The table that the settings name, if any, which must still hold the numbers that they were resolved with."""
    if (path := settings.recombination.table) is None:
        return None
    table = read_xe_table(path)
    if table_hash(table) != settings.recombination.table_sha256:
        raise error("recombination.table", f"{path} has changed during the run; run again")
    return table


def reionization_notes(table: Table, place: str) -> list[Note]:
    """What becomes of an x_e that rises again at low z."""
    z, x_e = table
    lowest = x_e.index(min(x_e))
    risen = [z[i] for i in range(lowest) if x_e[i] > 1.5 * x_e[lowest]]
    if not risen:
        return []
    text = f"{place}: the table includes reionization. Rows below z = {LOWEST_TABLE_Z:g} are ignored"
    if risen[-1] < LOWEST_TABLE_Z:
        return [Note(f"{text}; cosmology.tau_reio sets the screening")]
    return [Note(f"{text}, but x_e rises from z = {risen[-1]:g} on; check that this is meant", warning=True)]


def helium_notes(table: Table, cosmology: Cosmology, place: str) -> list[Note]:
    """A warning if the plateau of singly ionized helium belongs to another Y_p, or another normalisation."""
    plateau = Z_HIGH * 2.7255 / cosmology.T_cmb
    if not table[0][0] <= plateau <= 1.01 * table[0][-1]:
        return []
    found = _interpolate(table, min(plateau, table[0][-1]))
    expected = 1 + cosmology.Y_p / (3.9715 * (1 - cosmology.Y_p))
    if abs(found - expected) < 0.003:
        return []
    text = (
        f"{place}: x_e = {found:.4f} at z = {plateau:.0f}, where Y_p = {cosmology.Y_p:g} gives "
        f"{expected:.4f}; check that the table is for this cosmology, and that it holds n_e / n_H"
    )
    return [Note(text, warning=True)]
