"""Where the signal comes from: C_l^BB split by groups of source terms."""

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import xarray as xr

from intrinsicb.quadrature.covariance import source_covariance
from intrinsicb.quadrature.projection import project
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.tools.arrays import Array


def split_by_group(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, green: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """The symmetric matrix of spectra between the groups in `settings.sources`; its entries add up to C_l."""

    def spectrum(**changes: Any) -> Array:
        chosen = replace(settings, spectra=("BB",), **changes)
        covariance = source_covariance(chosen, recombination, transfer, green, threads)
        return project(chosen, recombination, covariance, threads).cl_bb.values

    groups, whole = settings.sources, spectrum()
    parts = np.zeros((len(groups), len(groups), *whole.shape))
    for i, group in enumerate(groups):
        parts[i, i] = spectrum(sources=(group,))
    for i, j in combinations(range(len(groups)), 2):  # C_l is a quadratic form in the sources
        parts[i, j] = parts[j, i] = (spectrum(sources=(groups[i], groups[j])) - parts[i, i] - parts[j, j]) / 2
    return make_dataset(
        "source_groups",
        settings,
        {
            "cl_bb_parts": (
                ("group", "other_group", "m", "ell"),
                parts,
                "1",
                "C_l^BB between two groups of sources",
            ),
            "cl_bb": (("m", "ell"), whole, "1", "C_l^BB of all the groups together"),
            "cl_bb_no_direct": (
                ("m", "ell"),
                spectrum(direct_b_source=False),
                "1",
                "C_l^BB without the sources (2.20)",
            ),
        },
        {
            "group": (np.array(groups), "1", "group of source terms"),
            "other_group": (np.array(groups), "1", "group of source terms"),
            "m": (green.m.values, "1", "helicity |m|"),
            "ell": (np.arange(2, settings.numerics.l_max + 1), "1", "multipole"),
        },
    )
