"""The fast method, from whichever of its stages are at hand."""

from collections.abc import Callable, Mapping
from functools import cache

import xarray as xr

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.inputs.x_e.table import table_of
from intrinsicb.products.spectrum import finish_spectrum
from intrinsicb.quadrature.covariance import source_covariance
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.projection import project
from intrinsicb.settings.keys import Settings
from intrinsicb.thermal.recombination import recombination_history


def resumed(kind: str, settings: Settings, stored: Mapping[str, xr.Dataset], threads: int = 1) -> xr.Dataset:
    """The dataset of this kind, computing only those stages before it that are not among the `stored`."""

    def get(stage: str) -> xr.Dataset:
        return stored[stage] if stage in stored else compute[stage]()

    compute: dict[str, Callable[[], xr.Dataset]] = {
        "recombination": cache(lambda: recombination_history(settings, table_of(settings))),
        "transfer": lambda: transfer_functions(settings, get("recombination"), threads),
        "green": lambda: green_functions(settings, get("recombination"), threads),
        "covariance": lambda: source_covariance(settings, get("recombination"), get("transfer"), get("green"), threads),
        "quadrature": lambda: project(settings, get("recombination"), get("covariance"), threads),
        "spectrum": lambda: finish_spectrum(settings, get("quadrature")),
    }
    return get(kind)
