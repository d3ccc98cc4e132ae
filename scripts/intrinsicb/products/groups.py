"""Where the signal comes from: C_l^BB split by groups of source terms."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import xarray as xr

from intrinsicb.quadrature.covariance import Convolution
from intrinsicb.quadrature.projection import angular_spectra
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each


def split_by_group(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, green: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """The symmetric matrix of spectra between the groups in `settings.sources`; its entries add up to C_l."""
    only_bb, groups = replace(settings, spectra=("BB",)), settings.sources
    whole = Convolution(only_bb, recombination, transfer, green)

    def amplitudes(**chosen: Any) -> list[Array]:
        part = Convolution(only_bb, recombination, transfer, green, replace(only_bb, **chosen))
        return for_each(part.amplitudes, range(whole.k.size), threads, "convolution")

    def spectrum(one: Sequence[Array], other: Sequence[Array]) -> Array:
        """The projection sees only the symmetric part of a power spectrum, and so the mean of both orders."""
        covariance = whole.dataset([left.mT @ right for left, right in zip(one, other, strict=True)])
        return angular_spectra(only_bb, whole.history, covariance, threads)[0]

    each = [amplitudes(sources=(group,)) for group in groups]
    together, no_direct = [np.sum(at_k, axis=0) for at_k in zip(*each, strict=True)], amplitudes(direct_b_source=False)
    cl_bb = spectrum(together, together).clip(0)
    parts = np.zeros((len(groups), len(groups), *cl_bb.shape))
    for i, j in combinations_with_replacement(range(len(groups)), 2):
        parts[i, j] = parts[j, i] = spectrum(each[i], each[j]) * (cl_bb > 0)
    return make_dataset(
        "source_groups",
        settings,
        {
            "cl_bb_parts": (("group", "other_group", "m", "ell"), parts, "1", "C_l^BB between two groups of sources"),
            "cl_bb": (("m", "ell"), cl_bb, "1", "C_l^BB of all the groups together"),
            "cl_bb_no_direct": (
                ("m", "ell"),
                spectrum(no_direct, no_direct).clip(0),
                "1",
                "C_l^BB without the sources (2.20)",
            ),
        },
        {
            **dict.fromkeys(("group", "other_group"), (np.array(groups), "1", "group of source terms")),
            "m": (green.m.values, "1", "helicity |m|"),
            "ell": (np.arange(2, settings.numerics.l_max + 1), "1", "multipole"),
        },
    )
