"""Many spectra as one dataset: scans, sweeps and the error budget."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import fields

import numpy as np
import xarray as xr

from intrinsicb.inputs.other_codes.spellings import DERIVED_SPELLINGS, QUANTITY
from intrinsicb.settings.keys import Cosmology, Numerics, Settings
from intrinsicb.storage.datasets import make_dataset, recorded_settings, stamped
from intrinsicb.studies.variants import ALL_GRIDS, GRIDS


def _stacked(points: Sequence[xr.Dataset]) -> xr.Dataset:
    """Along a dimension `point`, on the multipoles that all have, each with its own parameters."""
    parameters = [point.attrs["parameters"] for point in points]
    attributes = {"units": "1", "long_name": "resolved parameters of the point, as JSON"}
    return xr.concat(points, "point", join="inner").assign(point_parameters=("point", parameters, attributes))


def _axis_attributes(section: type, key: str, name: str) -> dict[str, str]:
    metadata = next(entry.metadata for entry in fields(section) if entry.name == key)
    if name in DERIVED_SPELLINGS:
        return {"units": "1", "long_name": f"{name}: {DERIVED_SPELLINGS[name]}"}
    return {"units": metadata["unit"] or "1", "long_name": f"{name}: {metadata['doc']}"}


def collect_scan(settings: Settings, parameter: str, points: Sequence[xr.Dataset]) -> xr.Dataset:
    """The whole spectrum against one key of `numerics`."""
    values = [json.loads(point.attrs["parameters"])["numerics"][parameter] for point in points]
    axis = (parameter, values, _axis_attributes(Numerics, parameter, parameter))
    return stamped(_stacked(points).rename(point=parameter).assign_coords({parameter: axis}), "scan", settings)


def collect_sweep(
    settings: Settings, axes: Mapping[str, Sequence[float]], points: Sequence[xr.Dataset], kind: str = "sweep"
) -> xr.Dataset:
    """One dimension for each swept parameter, under the user's spelling; `points` run through their product."""
    names = [re.sub(r"\W+", "_", name) for name in axes]
    stacked, shape = _stacked(points), [len(values) for values in axes.values()]
    variables = {
        name: ((*names, *array.dims[1:]), array.values.reshape(*shape, *array.shape[1:]), array.attrs)
        for name, array in stacked.data_vars.items()
    }
    coordinates = {
        name: (name, list(values), _axis_attributes(Cosmology, QUANTITY[spelling], spelling))
        for name, (spelling, values) in zip(names, axes.items(), strict=True)
    }
    return stamped(xr.Dataset(variables, {**coordinates, **stacked.coords}), kind, settings)


def error_budget(settings: Settings, base: xr.Dataset, runs: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """The relative change of C_l^BB in each of the runs of `variants.raised`."""
    cl = base.cl_bb.values
    change = [np.divide(run.cl_bb.values - cl, cl, out=np.zeros_like(cl), where=cl > 0) for run in runs.values()]
    values = [getattr(recorded_settings(run).numerics, key, 2.0) for key, run in runs.items()]
    return make_dataset(
        "error_budget",
        settings,
        {
            "relative_change": (
                ("setting", "m", "ell"),
                change,
                "1",
                "change of C_l^BB when the setting is raised",
            ),
            "raised_to": (
                "setting",
                np.array(values, float),
                "that of the setting",
                "raised value; a factor for all_grids",
            ),
            "is_grid": (
                "setting",
                [key in (*GRIDS, ALL_GRIDS) for key in runs],
                "1",
                "a grid, and not a truncation",
            ),
            "cl_bb": (("m", "ell"), cl, "1", "C_l^BB at the model's own settings"),
        },
        {
            "setting": (np.array(list(runs)), "1", "key of numerics"),
            "m": (base.m.values, "1", "helicity |m|"),
            "ell": (base.ell.values, "1", "multipole"),
        },
    )
