"""What a run says at its start and at its end."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from intrinsicb.inputs.config.study import Study
from intrinsicb.settings.dependencies import parameters_of
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.record import read_record
from intrinsicb.studies.catalogue import NOT_WITH_INTRINSIC, Catalogue, dataset
from intrinsicb.studies.figures import BEYOND, PAPER, figures_in, left_out
from intrinsicb.studies.staleness import stale_neighbours
from intrinsicb.studies.targets import CLAIMS, reionized_models
from intrinsicb.studies.variants import ALL_GRIDS, GRIDS, TRUNCATIONS

FIGURES_OF_TARGET = {"all": PAPER, "figures": PAPER, "publish": PAPER, "beyond": BEYOND}
MOST_NAMED = 3
BEHIND_OTHERS = {"results/budget", "results/paper", "results/sweep"}


def _shown(settings: Settings) -> dict[str, object]:
    """What the spectrum depends on, and the keys that the model sets in the other sections of its results."""
    shown, usual = parameters_of("spectrum", settings), Settings()
    if settings.cosmology.tau_reio == 0:
        del shown["reionization"]
    for name in ("reionization", "telescope"):
        section, default = vars(getattr(settings, name)), vars(getattr(usual, name))
        own = {key: value for key, value in section.items() if value != default[key]}
        if own and (name != "reionization" or name in shown):
            shown[name] = shown.get(name, {}) | own
    return shown


def _setting_lines(settings: Settings) -> Iterator[str]:
    """The sections line by line, and then the single keys."""
    single = []
    for key, value in _shown(settings).items():
        if isinstance(value, dict):
            yield f"  {key}: " + ", ".join(f"{k} = {v}" for k, v in value.items() if v is not None)
        else:
            single.append(f"{key}: {', '.join(value) if isinstance(value, list) else value}")
    yield "  " + "; ".join(single)


def model_lines(study: Study) -> Iterator[str]:
    """Each model's resolved settings: of a named model, just the lines that differ from those of `fiducial`."""
    common = list(_setting_lines(study.models["fiducial"]))
    for name, settings in study.models.items():
        yield f"Model {name}"
        yield from (line for line in _setting_lines(settings) if name == "fiducial" or line not in common)


def _idle_sections(settings: Settings, inherited: Settings) -> list[str]:
    """Those that an intrinsic model sets for itself, to no effect. Its l_max may have cut the list of vegas.ell."""
    cut = tuple(l for l in inherited.vegas.ell if l <= settings.numerics.l_max) or (settings.numerics.l_max,)
    inherited = replace(inherited, vegas=replace(inherited.vegas, ell=cut))
    own = [section for section in NOT_WITH_INTRINSIC if getattr(settings, section) != getattr(inherited, section)]
    return own if settings.is_intrinsic else []


def note_lines(study: Study) -> Iterator[str]:
    for note in study.notes:
        yield f"{'WARNING' if note.warning else 'Note'}: {note.text}"
    for name, settings in study.models.items():
        for section in _idle_sections(settings, Settings() if name == "fiducial" else study.models["fiducial"]):
            yield f"WARNING: {section}: has no effect on the model {name}: {NOT_WITH_INTRINSIC[section]}"


def _text(path: str) -> str:
    return Path(path).read_text(encoding="utf-8").rstrip()


def _findings(catalogue: Catalogue, files: Collection[str]) -> Iterator[str]:
    """Every `<model>/summary.txt`, `<model>/*_summary.txt` and `<model>/*_budget.txt`."""
    for model in catalogue.study.models:
        own = sorted(path for path in files if Path(path).parent == Path("results", model))
        if (path := f"results/{model}/summary.txt") in own:
            yield f"{_text(path)}\n  Spectrum: results/{model}/spectrum.nc and spectrum.txt"
        yield from (_text(path) for ending in ("_summary.txt", "_budget.txt") for path in own if path.endswith(ending))
    if CLAIMS in files:
        yield _text(CLAIMS).splitlines()[2]
    if "results/benchmark.md" in files:
        yield _text("results/benchmark.md")


def _omissions(catalogue: Catalogue, files: Collection[str], targets: Collection[str]) -> Iterator[str]:
    reionized = reionized_models(catalogue)
    if {"reionization", "reionization_budget"} & set(targets) and (dark := catalogue.study.models.keys() - reionized):
        yield f"No reionization to compute for {', '.join(sorted(dark))}: tau_reio is 0."
    if "results/figures/floor.png" in files:
        which = "the model fiducial" if "fiducial" in reionized else "Planck 2018, as fiducial has tau_reio = 0"
        yield f"results/figures/floor.png is for {which}."
    if (budget := dataset("error_budget")) in files:
        raised = catalogue[budget].options["raised"]
        if missing := [key for key in (*GRIDS, ALL_GRIDS, *TRUNCATIONS) if key not in raised]:
            yield f"The error budget leaves out {', '.join(missing)}: those runs are past the limits on size."
    categories = [category for target, category in FIGURES_OF_TARGET.items() if target in targets]
    for name, reason in left_out(catalogue, figures_in(*categories)).items():
        yield f"The figure {name} is left out: {reason}."
    for path in sorted(path for path in files if path.endswith("sweep.nc")):
        if idle := read_record(path).get("idle_axes"):
            yield f"WARNING: {path} is the same for every value of {idle}: with these settings it has no effect there."
    if old := stale_neighbours(catalogue, files):
        more = f" and {len(old) - MOST_NAMED} more" if len(old) > MOST_NAMED else ""
        yield f"Not asked for, and still of another config or code: {', '.join(old[:MOST_NAMED])}{more}."


def closing_lines(catalogue: Catalogue, files: Collection[str], targets: Collection[str]) -> list[str]:
    """What was found and where it is, from the files that a run has brought up to date and the rules that it had."""
    files = {path for path in files if Path(path).exists()}
    places = sorted({str(Path(*Path(path).parts[:2])) for path in files} - BEHIND_OTHERS)
    where = f"Files, in {Path.cwd()}: {', '.join(places)}"
    return [*_findings(catalogue, files), *_omissions(catalogue, files, targets), where]
