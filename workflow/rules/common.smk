# What the rules share: their settings, their resources and their lists of files.

import re
from collections.abc import Callable
from dataclasses import replace
from math import ceil

from intrinsicb.settings.limits import estimate
from intrinsicb.settings.keys import NAMED_SOURCES, SPECTRA as ALL_SPECTRA, Settings
from intrinsicb.studies.variants import raised

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
FIDUCIAL = STUDY.models["fiducial"]
THREADS = 4  # of the heavy rules; --cores caps it


def point_name(values: tuple) -> str:
    return "_".join(map(str, values))


def scan_point(key: str, value: float) -> str:
    """Most scans pass through the fiducial model's own value, and share one job there."""
    return "scans/shared/fiducial" if STUDY.scans[key][value].numerics == FIDUCIAL.numerics else f"scans/{key}/{value}"


def other_runs() -> dict[str, Settings]:
    """The spectra that are computed in one job each, by their path under results/."""
    runs = {scan_point(key, value): s for key, scan in STUDY.scans.items() for value, s in scan.items()}
    runs |= {f"sweep/{point_name(values)}": s for values, s in STUDY.sweep_points.items()}
    runs |= {f"budget/{key}": s for key, s in raised(FIDUCIAL).items()}
    runs["paper/velocity_dipole"] = replace(FIDUCIAL, sources=("velocity_dipole",))
    runs["beyond/other_spectra"] = replace(FIDUCIAL, spectra=ALL_SPECTRA)
    runs |= {f"beyond/{name}": replace(FIDUCIAL, sources=groups) for name, groups in NAMED_SOURCES.items()}
    return {path: replace(settings, method="quadrature") for path, settings in runs.items()}


VARIANTS = other_runs()


def settings_at(wildcards) -> Settings:
    variant = wildcards.get("variant")
    return VARIANTS[variant] if variant else STUDY.models[wildcards.get("model", "fiducial")]


def settings_for(kind: str) -> Callable:
    """Just the settings that this kind of dataset depends on.

    Snakemake ignores changes in a parameter whose function takes more than the wildcards.
    """
    return lambda wildcards: parameters_of(kind, settings_at(wildcards))


def group_settings(wildcards) -> dict:
    """The split of the paper's sources also shows the group that it drops."""
    settings = settings_at(wildcards)
    if settings.sources == NAMED_SOURCES["all"] and not settings.recombination.table:
        settings = replace(settings, sources=NAMED_SOURCES["complete_collision"])
    return parameters_of("source_groups", settings)


def memory(measured_mb: int) -> Callable:
    """Half as much again as was measured at the default settings, and more for larger ones."""
    default = estimate(Settings())[0]
    return lambda wildcards, threads: ceil(
        1.5 * measured_mb + max(threads / 2, 1) * max(estimate(settings_at(wildcards))[0] - default, 0)
    )


def minutes(measured_seconds: float) -> Callable:
    """Five times what was measured at the default settings, scaled likewise, and time to start and compile."""
    return lambda wildcards: 3 + ceil(measured_seconds / 12 * max(estimate(settings_at(wildcards))[1], 1))


def vegas_minutes(wildcards) -> int:
    settings = settings_at(wildcards)
    return 3 + ceil(settings.vegas.evaluations * settings.numerics.n_l / 300_000)


def one_of(names) -> str:
    return "|".join(map(re.escape, names))


def models_that_set(section: str) -> list[str]:
    """The fiducial model, and those with their own keys in this section."""
    own = getattr(FIDUCIAL, section)
    return ["fiducial", *(name for name, s in STUDY.models.items() if getattr(s, section) != own)]


def integrated_spectrum(wildcards) -> dict[str, str]:
    method = settings_at(wildcards).method
    return {method: f"results/{wildcards.model}/{method}.nc"}


def vegas_points(wildcards) -> list[str]:
    return [f"results/{wildcards.model}/vegas/l{l}_m{m}.nc" for l in settings_at(wildcards).vegas.ell for m in (1, 2)]


def scan_points(wildcards) -> list[str]:
    if wildcards.parameter not in STUDY.scans:
        raise WorkflowError(f"scans.{wildcards.parameter}: the config lists no values to scan; add them")
    values = sorted(STUDY.scans[wildcards.parameter])
    return [f"results/{scan_point(wildcards.parameter, value)}.nc" for value in values]


def sweep_target(wildcards) -> list[str]:
    if not STUDY.sweep_axes:
        raise WorkflowError("sweep: the config has none; add for example  sweep: {n_s: [0.95, 1.0]}")
    return figure_files(["sweep"])


def figure_files(*groups) -> list[str]:
    return [f"results/figures/{name}.{suffix}" for group in groups for name in group for suffix in ("pdf", "png")]


SPECTRA = [f"results/{model}/spectrum.{suffix}" for model in STUDY.models for suffix in ("nc", "txt")]
SCANS = [f"results/scans/{parameter}.nc" for parameter in STUDY.scans]
CROSS_CHECKS = [f"results/{model}/vegas.nc" for model in models_that_set("vegas")]
THREE_POINTS = [f"results/{model}/three_point.nc" for model in models_that_set("three_point")]
