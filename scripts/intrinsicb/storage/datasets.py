"""Datasets that describe themselves, are written atomically and are checked when read."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from intrinsicb.errors import DatasetError, NumericalError
from intrinsicb.settings.dependencies import parameters_of, settings_from
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.files import atomic
from intrinsicb.version import __version__

FORMAT_VERSION = 1
REMEDY = "Delete it and run again"


def make_dataset(
    kind: str,
    settings: Settings,
    variables: Mapping[str, tuple[Any, Any, str, str]],
    coordinates: Mapping[str, tuple[Any, str, str]],
) -> xr.Dataset:
    """From variables (dimensions, values, units, long name) and coordinates (values, units, long name)."""
    described = {**variables, **{name: (name, *entry) for name, entry in coordinates.items()}}
    dataset = xr.Dataset(
        {
            name: (dims, data, {"units": units, "long_name": text})
            for name, (dims, data, units, text) in described.items()
        }
    )
    return stamped(dataset, kind, settings)


def stamped(dataset: xr.Dataset, kind: str, settings: Settings) -> xr.Dataset:
    """Record what a dataset is and what it depends on. Every result passes here, so none holds a NaN."""
    if name := _not_finite(dataset):
        raise NumericalError(f"{kind}: {name} is not finite. The solver failed for these settings; try finer grids")
    result = dataset.copy()
    result.attrs = {
        "kind": kind,
        "format_version": FORMAT_VERSION,
        "intrinsicb_version": __version__,
        "parameters": json.dumps(parameters_of(kind, settings)),
    }
    return result


def recorded_settings(dataset: xr.Dataset) -> Settings:
    """The settings that a dataset was made with; those that it does not depend on are the defaults."""
    return settings_from(json.loads(dataset.attrs["parameters"]))


def _not_finite(dataset: xr.Dataset) -> str | None:
    names = (name for name, v in dataset.variables.items() if v.dtype.kind == "f" and not np.isfinite(v.values).all())
    return next(map(str, names), None)


def save(dataset: xr.Dataset, path: str | Path) -> None:
    """Write a netCDF file, with a checksum on each array. It appears whole or not at all."""
    encoding = {
        name: {"fletcher32": variable.ndim > 0, "_FillValue": None}
        for name, variable in dataset.variables.items()
        if variable.dtype.kind == "f"
    }
    with atomic(path) as scratch:
        dataset.drop_encoding().to_netcdf(scratch, engine="netcdf4", encoding=encoding)


def load(path: str | Path) -> xr.Dataset:
    """Read a dataset of this package. A damaged, foreign or newer one raises a DatasetError."""
    try:
        dataset = xr.load_dataset(path, engine="netcdf4")
    except FileNotFoundError:
        raise DatasetError(f"{path} does not exist") from None
    except (OSError, RuntimeError, ValueError, KeyError, AttributeError) as error:
        raise DatasetError(f"{path} is truncated, damaged or not a netCDF file ({error}). {REMEDY}") from None
    if not {"kind", "format_version", "parameters"} <= dataset.attrs.keys():
        raise DatasetError(f"{path} is a foreign dataset: intrinsicb did not write it. {REMEDY}")
    if (version := dataset.attrs["format_version"]) != FORMAT_VERSION:
        raise DatasetError(
            f"{path} has format version {version}, but intrinsicb {__version__} reads version {FORMAT_VERSION}. "
            "Upgrade intrinsicb to read newer files, or delete it and run again"
        )
    if name := _not_finite(dataset):
        raise DatasetError(f"{path}: {name} holds a NaN or an infinity. {REMEDY}")
    return dataset


def load_checked(path: str | Path, kind: str, settings: Settings | None) -> xr.Dataset:
    """Read a dataset that must be of this kind and, if they are given, made with these settings."""
    dataset = load(path)
    if dataset.attrs["kind"] != kind:
        raise DatasetError(f"{path} holds a {dataset.attrs['kind']} dataset, not a {kind} dataset. {REMEDY}")
    if settings is not None and json.loads(dataset.attrs["parameters"]) != parameters_of(kind, settings):
        raise DatasetError(f"{path} was computed with other parameters than this run's. {REMEDY}")
    return dataset
