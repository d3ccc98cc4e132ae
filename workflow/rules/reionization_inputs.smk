# What the rules of reionization read and need, and what they say at the end of a run.

from functools import partial

from intrinsicb.studies.reionization_plan import FLOOR_SOURCES, ReionizationPlan

REIONIZATION = ReionizationPlan(STUDY, PLAN, ROOT / "config" / "planck.yaml")


def check_reionized(settings: Settings, place: str) -> None:
    """While the jobs are planned, so that no work precedes the error. No other target pays for importing CAMB."""
    from intrinsicb.errors import IntrinsicbError
    from intrinsicb.reionization.history import reionized_background

    try:
        reionized_background(settings)
    except IntrinsicbError as error:
        raise WorkflowError(f"No reionization for {place}. {error}") from None


def records_if_reionized(wildcards):
    check_reionized(settings_at(wildcards), f"the model {wildcards.model}")
    return RECORDS


def run_settings(wildcards) -> Settings:
    return REIONIZATION.settings_of(wildcards.run)


def run_inputs(wildcards) -> dict:
    if run_settings(wildcards).cosmology.tau_reio > 0:
        check_reionized(run_settings(wildcards), wildcards.run)
    stored = REIONIZATION.starting_points(wildcards.run)
    return dict(zip(stored, dataset_files(stored.values()))) or {"records": RECORDS}


def of_reionized_models(*files: str) -> list[str]:
    if not REIONIZATION.models:
        check_reionized(FIDUCIAL, "any model")
    return [f"results/{model}/{name}" for model in REIONIZATION.models for name in files]


def reionization_target(wildcards) -> list[str]:
    """A sweep over tau_reio needs no model that has one."""
    is_swept = any(point.cosmology.tau_reio > 0 for point in REIONIZATION.sweep.values())
    spectra = of_reionized_models("reionization.txt") if REIONIZATION.models or not is_swept else []
    return spectra + figure_files(REIONIZATION_SWEEP_FIGURES if is_swept else [])


def floor_settings(wildcards) -> Settings:
    try:
        return REIONIZATION.floor[wildcards.get("part", "paper")]
    except ConfigError as error:
        raise WorkflowError(f"The floor cannot be drawn with this configuration. {error}") from None


def floor_input(part: str, wildcards) -> str:
    floor_settings(wildcards)
    return f"results/{REIONIZATION.floor_dataset(part)}.nc"


FLOOR_FIGURES = {"floor": {part: partial(floor_input, part) for part in (*FLOOR_SOURCES, "reionization", "comparison")}}
REIONIZATION_SWEEP_FIGURES = {}
if STUDY.sweep_axes:
    REIONIZATION_SWEEP_FIGURES["reionization_sweep"] = {"reionization_sweep": "results/reionization_sweep.nc"}


def reionization_resources(kind: str, seconds: float, of: Callable = settings_at) -> dict:
    """For a stage that takes so long at the default settings. Its tables have two axes for each boost."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        own = settings_from(parameters_of(kind, settings)).reionization
        size = (own.field_boost * own.projection_boost) ** 2 * (1 + 5 * settings.cosmology.tau_reio)
        return 350 + (60 + 20 * threads) * size**0.75, seconds * size * own.camb_boost**2

    return measured(usage, of)


def reionization_lines(current: set[str]) -> list[str]:
    lines = []
    for model in STUDY.models:
        for name in ("reionization_summary", "reionization_budget"):
            if (path := f"results/{model}/{name}.txt") in current:
                lines.append(Path(path).read_text(encoding="utf-8").rstrip())
    if lines and (others := [model for model in STUDY.models if model not in REIONIZATION.models]):
        lines.append(f"No reionization to compute for {', '.join(others)}: tau_reio is 0.")
    if "results/figures/floor.png" in current:
        which = "the model fiducial" if REIONIZATION.floor_is_fiducial else "Planck 2018, as fiducial has tau_reio = 0"
        lines.append(f"results/figures/floor.png is for {which}.")
    return lines
