"""A CAMB or CLASS parameter file as cosmological parameters."""

from collections.abc import Collection
from pathlib import Path

from intrinsicb.inputs.messages import Note, error
from intrinsicb.inputs.spellings import Parameters


def read_parameter_file(path: Path, place: str, overridden: Collection[str]) -> tuple[Parameters, list[Note]]:
    """Every parameter, from the file or from its code's defaults."""
    raise error(place, "parameter files cannot be read")
