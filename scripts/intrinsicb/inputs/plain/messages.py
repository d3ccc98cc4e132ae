"""The parts that messages to the user are made of."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from intrinsicb.errors import ConfigError


@dataclass(frozen=True)
class Note:
    """Something that the user should read: a likely slip if `warning`, else plain information."""

    text: str
    warning: bool = False


def join(*parts: str) -> str:
    """A key path such as models.planck.cosmology."""
    return ".".join(part for part in parts if part)


def error(place: str, text: str) -> ConfigError:
    """An error at a key path or in a file; the top level of the config has no name."""
    return ConfigError(f"{place}: {text}" if place else text)


def closest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` is most likely a typo of."""
    lowered: dict[str, str] = {}
    for name in known:
        lowered.setdefault(name.lower(), name)
    matches = get_close_matches(word.lower(), lowered, n=1, cutoff=cutoff)
    return lowered[matches[0]] if matches else None


def unknown_key(place: str, key: object, known: Iterable[str], hint: str = "") -> ConfigError:
    """The error for a key that does not exist, with a suggestion and the keys that do."""
    names = list(known)
    if not hint and str(key)[:1].isdigit():
        hint = "was a number written with a comma? Write decimals with a point, and lists in brackets."
    if not hint and ":" in str(key):
        hint = "put a space after the colon."
    if not hint and (match := closest(str(key), names)):
        hint = f"did you mean {match}?"
    advice = f"; {hint}" if hint else "."
    return error(join(place, str(key)), f"unknown key{advice} The keys here are {', '.join(names)}")
