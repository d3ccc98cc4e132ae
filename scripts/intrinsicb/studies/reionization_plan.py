"""The further runs of reionization in a study, and the runs behind the figure of all contributions."""

from dataclasses import fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from intrinsicb.inputs.config.study import Study, load_yaml
from intrinsicb.settings.dependencies import parameters_of
from intrinsicb.settings.keys import Cosmology, Settings
from intrinsicb.settings.reionization import Reionization
from intrinsicb.studies.plan import Plan, point_name

NUMERICAL = ("l_exact", "k_max", "field_boost", "projection_boost", "camb_boost")
FLOOR_SOURCES = {"paper": "all", "intrinsic": "intrinsic"}


def raised(settings: Settings) -> dict[str, Settings]:
    """Each numerical key of `reionization` doubled, as far as its range allows."""
    own, highest = settings.reionization, {entry.name: entry.metadata["maximum"] for entry in fields(Reionization)}
    values = {key: min(2 * getattr(own, key), highest[key]) for key in NUMERICAL}
    changed = {key: replace(own, **{key: value}) for key, value in values.items()}
    return {key: replace(settings, reionization=section) for key, section in changed.items() if section != own}


class ReionizationPlan:
    """A dataset's name is its path without the suffix. `planck` is the config that the floor falls back on."""

    def __init__(self, study: Study, plan: Plan, planck: Path) -> None:
        self._study, self._plan, self._planck = study, plan, planck
        self.fiducial = study.models["fiducial"]
        self.models = [name for name, settings in study.models.items() if settings.cosmology.tau_reio > 0]
        self.sweep = {f"sweep/reionization/{point_name(values)}": point for values, point in study.sweep_points.items()}
        self.budgets = {
            name: {f"{name}/reionization_budget/{key}": run for key, run in raised(settings).items()}
            for name, settings in study.models.items()
        }
        self._runs = {name: ("fiducial", point) for name, point in self.sweep.items()} | {
            name: (model, run) for model, runs in self.budgets.items() for name, run in runs.items()
        }
        self.names = [*self._runs, "beyond/floor/reionization"]

    def settings_of(self, name: str) -> Settings:
        return self._runs[name][1] if name in self._runs else self.floor["paper"]

    def starting_points(self, name: str) -> dict[str, str]:
        """The latest stages that a run has in common with the model that it varies, by their kind."""
        model, settings = self._runs[name][0] if name in self._runs else "fiducial", self.settings_of(name)
        shared = [
            kind
            for kind in ("late_fields", "late_power", "e_mode")
            if parameters_of(kind, settings) == parameters_of(kind, self._study.models[model])
        ]
        if "late_power" in shared:
            shared.remove("late_fields")
        return {kind: f"{model}/{kind}" for kind in shared if settings.cosmology.tau_reio > 0}

    @property
    def floor_is_fiducial(self) -> bool:
        return "fiducial" in self.models

    @cached_property
    def floor(self) -> dict[str, Settings]:
        """Each of FLOOR_SOURCES, through the layers of the config, since presets follow the sources."""
        layer: dict[str, Any] = {"method": "quadrature", "spectra": "BB", "direct_b_source": True}
        layer["recombination"] = {"table": None}  # neither CAMB nor perturbed recombination can take one
        if not self.floor_is_fiducial:
            unstated = {"k_pivot": Cosmology.k_pivot, "N_massive": Cosmology.N_massive}
            layer["cosmology"] = unstated | load_yaml(self._planck)["cosmology"]
        return {part: self._study.variant(layer | {"sources": sources}) for part, sources in FLOOR_SOURCES.items()}

    def floor_dataset(self, part: str) -> str:
        """One that the study has anyway, or else the floor's own."""
        if part not in FLOOR_SOURCES:
            return f"fiducial/{part}" if self.floor_is_fiducial else f"beyond/floor/{part}"
        planned = self._plan.runs.get(name := f"beyond/{FLOOR_SOURCES[part]}")
        is_same = planned and parameters_of("spectrum", planned.settings) == parameters_of("spectrum", self.floor[part])
        return name if is_same else f"beyond/floor/{part}"
