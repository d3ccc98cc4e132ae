# What the rules share: their settings and their lists of files.

import re
from collections.abc import Callable
from dataclasses import replace

from intrinsicb.settings.keys import NAMED_SOURCES, Settings
from intrinsicb.studies.plan import Plan

FIDUCIAL = STUDY.models["fiducial"]
PLAN = Plan(STUDY)


def settings_at(wildcards) -> Settings:
    variant = wildcards.get("variant")
    return PLAN.runs[variant].settings if variant else STUDY.models[wildcards.get("model", "fiducial")]


def paper_settings(wildcards) -> Settings:
    """Figures 1 to 5 and Table 1 are about the paper's equations, also if the fiducial model has others."""
    return STUDY.variant({"sources": "all"}) if FIDUCIAL.is_intrinsic else FIDUCIAL


def runs(script: str) -> dict:
    """The parameters of a rule that runs scripts/<script>.py."""
    return {"script": script, "code": lambda wildcards: code_of(script)}


def stage(name: str, kind: str | None = None, of: Callable = settings_at) -> dict:
    """Likewise for scripts/stages/<name>.py, which sees just the settings that its kind of dataset depends on.

    Snakemake ignores changes in a parameter whose function takes more than the wildcards.
    """
    return runs(f"stages/{name}") | {"settings": lambda wildcards: parameters_of(kind or name, of(wildcards))}


def group_settings(wildcards) -> Settings:
    """The split of the paper's sources also shows the group that it drops."""
    settings = settings_at(wildcards)
    if settings.sources == NAMED_SOURCES["all"] and not settings.recombination.table:
        return replace(settings, sources=NAMED_SOURCES["complete_collision"])
    return settings


def dataset_files(names) -> list[str]:
    return [f"results/{name}.nc" for name in names]


def planned_runs(spectra: bool) -> str:
    return one_of(name for name, run in PLAN.runs.items() if (run.kind == "spectrum") == spectra)


def variant_kind(wildcards) -> str:
    return PLAN.runs[wildcards.variant].kind


def variant_inputs(wildcards) -> dict:
    stored = PLAN.starting_points(wildcards.variant)
    return dict(zip(stored, dataset_files(stored.values()))) or {"records": RECORDS}


def one_of(names) -> str:
    return "|".join(map(re.escape, names)) or "(?!)"


def models_that_set(section: str) -> list[str]:
    """The fiducial model, and those with their own keys in this section, unless their sources exclude it."""
    own = getattr(FIDUCIAL, section)
    names = ["fiducial", *(name for name, s in STUDY.models.items() if getattr(s, section) != own)]
    return [name for name in names if not STUDY.models[name].is_intrinsic]


def integrated_spectrum(wildcards) -> dict[str, str]:
    method = settings_at(wildcards).method
    return {method: f"results/{wildcards.model}/{method}.nc"}


def vegas_points(wildcards) -> list[str]:
    return [f"results/{wildcards.model}/vegas/l{l}_m{m}.nc" for l in settings_at(wildcards).vegas.ell for m in (1, 2)]


def scan_points(wildcards) -> list[str]:
    if wildcards.parameter not in STUDY.scans:
        raise WorkflowError(f"scans.{wildcards.parameter}: the config lists no values to scan; add them")
    return dataset_files(PLAN.scans[wildcards.parameter])


def sweep_target(wildcards) -> list[str]:
    if not STUDY.sweep_axes:
        raise WorkflowError("sweep: the config has none; add for example  sweep: {n_s: [0.95, 1.0]}")
    return figure_files(["sweep"])


def figure_files(*groups, suffixes=("pdf", "png")) -> list[str]:
    names = [name for group in groups for name in group if name not in LEFT_OUT]
    return [f"results/figures/{name}.{suffix}" for name in names for suffix in suffixes]


SPECTRA = [f"results/{model}/spectrum.{suffix}" for model in STUDY.models for suffix in ("nc", "txt")]
COMPARISONS = [f"results/{model}/comparison.nc" for model in STUDY.models]
SCANS = [f"results/scans/{parameter}.nc" for parameter in STUDY.scans]
CROSS_CHECKS = [f"results/{model}/vegas.nc" for model in models_that_set("vegas")]
THREE_POINTS = [f"results/{model}/three_point.nc" for model in models_that_set("three_point")]
