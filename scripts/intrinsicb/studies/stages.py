"""The stages that any run is put together from, and a run from whichever of them are at hand."""

import inspect
import pkgutil
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, NamedTuple

from intrinsicb.settings.keys import Settings

if TYPE_CHECKING:
    from xarray import Dataset


class Stage(NamedTuple):
    """How a kind of dataset is computed. Functions go by name, so that a plan imports none and a job just its own."""

    function: str  # takes the settings, then the inputs, and `threads` if it has use for them
    inputs: tuple[str, ...] = ()
    check: str | None = None  # takes the settings before any work, and may raise a ConfigError
    vanishes: Callable[[Settings], bool] = lambda settings: False  # then the function gets no inputs


STAGES = {
    "recombination": Stage("studies.stages:recombination"),
    "transfer": Stage("first_order.transfer:transfer_functions", ("recombination",)),
    "green": Stage("quadrature.green:green_functions", ("recombination",)),
    "covariance": Stage("quadrature.covariance:source_covariance", ("recombination", "transfer", "green")),
    "quadrature": Stage("quadrature.projection:project", ("recombination", "covariance")),
    "spectrum": Stage("products.spectrum:finish_spectrum", ("quadrature",)),
    "tensors": Stage("products.comparison:tensor_spectrum"),
    "comparison": Stage("products.comparison:comparison_spectra", ("tensors",)),
    "late_fields": Stage("reionization.fields:late_fields", check="reionization.history:reionized_background"),
    "late_power": Stage("reionization.power:late_power", ("late_fields",)),
    "e_mode": Stage("reionization.e_mode:recombination_e_mode"),
    "reionization": Stage(
        "studies.stages:reionization", ("late_power", "e_mode"), vanishes=lambda s: s.cosmology.tau_reio == 0
    ),
    "quadrupole": Stage("telescope.quadrupole:scattered_quadrupoles", ("recombination", "transfer")),
    "maps": Stage("telescope.maps:first_order_maps", ("recombination",)),
    "helicity_power": Stage("telescope.helicities:helicity_power", ("recombination", "transfer", "quadrupole")),
    "lattice": Stage("telescope.lattice:triangle_lattice", ("recombination", "quadrupole", "maps")),
    "observed": Stage("telescope.observed:observed_spectrum", ("helicity_power", "lattice")),
    "fine_quadrupole": Stage("telescope.bispectrum:fine_quadrupoles", ("recombination", "transfer")),
    "triangle_parts": Stage(
        "telescope.bispectrum:triangle_parts",
        ("recombination", "fine_quadrupole", "maps"),
        "settings.survey:chosen_triangles",
    ),
    "bispectrum": Stage("telescope.bispectrum:observed_bispectrum", ("triangle_parts",)),
    "lensed": Stage("telescope.lensed:lensed_spectra"),
    "late_observed": Stage(
        "telescope.late:late_observed", ("late_power", "e_mode"), vanishes=lambda s: s.cosmology.tau_reio == 0
    ),
    "forecast": Stage(
        "telescope.forecast:forecast",
        ("observed", "late_observed", "tensors", "lattice", "lensed"),
        "settings.survey:measured_range",
    ),
}


def named(function: str) -> Callable:
    return pkgutil.resolve_name(f"intrinsicb.{function}")


def recombination(settings: Settings) -> "Dataset":
    from intrinsicb.inputs.x_e.table import table_of
    from intrinsicb.thermal.recombination import recombination_history

    return recombination_history(settings, table_of(settings))


def reionization(settings: Settings, *stages: "Dataset") -> "Dataset":
    from intrinsicb.reionization.spectrum import reionization_spectrum, without_reionization

    return reionization_spectrum(settings, *stages) if stages else without_reionization(settings)


def inputs_of(kind: str, settings: Settings) -> tuple[str, ...]:
    return () if STAGES[kind].vanishes(settings) else STAGES[kind].inputs


def stages_behind(kind: str) -> list[str]:
    """This stage, after all that it may need."""
    return list(dict.fromkeys([*(found for stage in STAGES[kind].inputs for found in stages_behind(stage)), kind]))


def to_compute(kind: str, settings: Settings, stored: Collection[str]) -> list[str]:
    """The stages that lead from the stored ones to this one, in order."""
    if kind in stored:
        return []
    before = (found for stage in inputs_of(kind, settings) for found in to_compute(stage, settings, stored))
    return list(dict.fromkeys([*before, kind]))


def resumed(kind: str, settings: Settings, stored: Mapping[str, "Dataset"], threads: int = 1) -> "Dataset":
    """The dataset of this kind, computing only those stages before it that are not among the `stored`."""
    at_hand, steps = dict(stored), to_compute(kind, settings, stored)
    readers = Counter(stage for step in steps for stage in inputs_of(step, settings))
    for step in steps:
        function, inputs = named(STAGES[step].function), inputs_of(step, settings)
        options = {"threads": threads} if "threads" in inspect.signature(function).parameters else {}
        at_hand[step] = function(settings, *(at_hand[stage] for stage in inputs), **options)
        readers.subtract(inputs)
        at_hand = {stage: at_hand[stage] for stage in at_hand if readers[stage] or stage == kind}  # for the memory
    return at_hand[kind]
