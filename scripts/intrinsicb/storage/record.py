"""What a dataset says of its own making. That record, and no other, tells whether it is current."""

import json
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from intrinsicb.errors import DatasetError
from intrinsicb.settings.dependencies import ingredients_of
from intrinsicb.tools.digests import source_digest
from intrinsicb.version import __version__

Record = Mapping[str, Any]  # a dataset's attributes


@cache
def camb_version() -> str:
    """Importing CAMB takes a second, so only one that pip has not installed is asked itself."""
    try:
        return version("camb")
    except PackageNotFoundError:
        return import_module("camb").__version__


def makers(kind: str) -> dict[str, str]:
    """The code that makes this kind of dataset. A spectrum takes CAMB's version only with its equivalent r."""
    own = {"intrinsicb_version": __version__, "source_digest": source_digest()}
    uses_camb = kind != "spectrum" and {"camb", "tensors"} & ingredients_of(kind)
    return own | {"camb_version": camb_version()} if uses_camb else own


def _flat(parameters: Mapping[str, Any]) -> dict[str, Any]:
    sections = {name: value if isinstance(value, dict) else {"": value} for name, value in parameters.items()}
    return {f"{name}.{key}".rstrip("."): value for name, keys in sections.items() for key, value in keys.items()}


def mismatch(record: Record, kind: str, parameters: Mapping[str, Any] | None) -> str | None:
    """Why this is not the record that today's code would leave for these parameters; for any, if they are None."""
    if record.get("kind") != kind:
        return f"holds a {record.get('kind', 'foreign')} dataset, not a {kind} dataset"
    if record.get("source_digest") != source_digest():
        return f"was computed by other code (intrinsicb {record.get('intrinsicb_version')}) than this run's"
    if "camb_version" in record and record["camb_version"] != camb_version():
        return f"was computed with CAMB {record['camb_version']}, and this is {camb_version()}"
    if parameters is not None and (made_with := json.loads(record["parameters"])) != parameters:
        old, new = _flat(made_with), _flat(parameters)
        key = next(key for key in new | old if old.get(key, ...) != new.get(key, ...))
        return f"was computed with other parameters than this run's ({key} = {old.get(key)}, not {new.get(key)})"
    return None


def read_record(path: str | Path) -> dict[str, str]:
    """The attributes in text of a file that is as intrinsicb wrote it, without the time that xarray takes to start."""
    import netCDF4

    from intrinsicb.storage.checksum import checksum_matches

    if not checksum_matches(Path(path)):
        raise DatasetError(f"{path} is damaged, or this version of intrinsicb did not write it")
    with netCDF4.Dataset(path) as file:
        return {name: value for name, value in vars(file).items() if isinstance(value, str)}
