"""The `key = value` syntax that CAMB's and CLASS's parameter files share."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.other_codes.spellings import Blocked, Given
from intrinsicb.inputs.plain.messages import Note, error
from intrinsicb.inputs.plain.text import read_text
from intrinsicb.inputs.plain.values import parse_number, to_bool, to_float, unquote

COMMENT = re.compile(r"#|(?:^|\s)(?:[;!%]|//)")
INCLUDE = re.compile(r"(INCLUDE|DEFAULT)\s*\((.*)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """A value, and the file, line and key that it stands at."""

    value: str
    place: str


def _merge(entries: dict[str, Entry], key: str, entry: Entry) -> None:
    first = entries.setdefault(key, entry)
    if first.value != entry.value:
        raise error(entry.place, f"is given twice, with different values (see {first.place}); keep one")


def _read(path: Path, place: str, parents: tuple[Path, ...]) -> dict[str, Entry]:
    if path in parents:
        raise error(place, f"{path} includes itself; remove that INCLUDE or DEFAULT")
    try:
        text = read_text(path)
    except ConfigError as cause:
        raise error(place, str(cause)) from None
    entries: dict[str, Entry] = {}
    defaults: dict[str, Entry] = {}
    for number, full_line in enumerate(text.split("\n"), start=1):
        line = COMMENT.split(full_line, maxsplit=1)[0].strip().rstrip(",;")
        here = f"{place}: {path}, line {number}"
        if line == "END":
            break
        if include := INCLUDE.fullmatch(line):
            included = _read((path.parent / unquote(include[2])).resolve(), here, (*parents, path))
            if include[1].upper() == "DEFAULT":
                defaults = included | defaults
            else:
                for key, entry in included.items():
                    _merge(entries, key, entry)
        elif "=" in line:
            key, value = (unquote(part) for part in line.split("=", maxsplit=1))
            key = re.sub(r"\s*\(\s*1\s*\)$", "", key)  # CAMB reads scalar_amp(1) and scalar_amp alike
            _merge(entries, key, Entry(value, f"{here}, {key}"))
        elif (pair := re.fullmatch(r"([^\s:,;]+)[\s:,;]+(\S+)", line)) and parse_number(pair[2]) is not None:
            # Both codes would take the line for a comment, and go on with a default.
            raise error(here, f"has no equals sign; write {pair[1]} = {pair[2]}, or start a comment with #")
    return defaults | entries


@dataclass
class Ini:
    """The settings of a parameter file, which remembers those that were read."""

    place: str
    entries: dict[str, Entry]
    used: set[str] = field(default_factory=set)
    defaulted: dict[str, str] = field(default_factory=dict)  # our quantity: the default that it took
    notes: list[Note] = field(default_factory=list)

    def text(self, key: str) -> str | None:
        """The value as it is written."""
        self.used.add(key)
        return self.entries[key].value if key in self.entries else None

    def number(self, key: str) -> float | None:
        """The value as a number."""
        value = self.text(key)
        return None if value is None else to_float(value, self.entries[key].place)

    def numbers(self, key: str) -> list[float]:
        """The value as a list of numbers, none of them negative."""
        items = re.split(r"[,\s]+", self.text(key) or "")
        numbers = [to_float(item, self.entries[key].place) for item in items if item]
        if not all(0 <= number < 1e12 for number in numbers):
            raise error(self.entries[key].place, "is negative or absurdly large; correct it")
        return numbers

    def switch(self, key: str, default: bool) -> bool:
        """The value as true or false."""
        value = self.text(key)
        return default if value is None else to_bool(value, self.entries[key].place)

    def which(self, *keys: str) -> str | None:
        """The one among alternative keys that the file gives."""
        present = [key for key in keys if key in self.entries]
        if len(present) > 1:
            raise error(self.place, f"{present[0]} and {present[1]} set the same quantity; keep one")
        return present[0] if present else None

    def given(self, key: str, spelling: str | None = None) -> Given:
        """A key that the file has, under our spelling of it."""
        self.used.add(key)
        entry = self.entries[key]
        return Given(spelling or key, to_float(entry.value, entry.place), entry.place)

    def default(self, quantity: str, spelling: str, value: float) -> Given:
        """The other code's default for a quantity that the file leaves out."""
        self.defaulted[quantity] = f"{spelling} = {value:.10g}"
        return Given(spelling, value, self.place)

    def ask(self, quantity: str, reason: str, key: str = "") -> Blocked:
        """A quantity that the user has to supply, because of `key` if there is one."""
        self.used.add(key)
        place = self.entries[key].place if key in self.entries else self.place
        return Blocked(place, f"{reason}; give {quantity} as a further key beside file")

    def tell(self, text: str, warning: bool = False) -> None:
        """Leave a note about this file."""
        self.notes.append(Note(f"{self.place}: {text}", warning))


def read_ini(path: Path, place: str) -> Ini:
    """The file with its includes. A key without a value counts as left out, as in both codes."""
    entries = _read(path, place, ())
    return Ini(f"{place}: {path}", {key: entry for key, entry in entries.items() if entry.value})
