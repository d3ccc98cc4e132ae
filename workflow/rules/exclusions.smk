# What a config takes away. A target leaves it out and says so; asking for the file itself is an error.

from collections.abc import Callable
from dataclasses import replace

NOT_WITH_INTRINSIC = {
    "vegas": "VEGAS integrates the collision term only, not sources: intrinsic",
    "three_point": "sources: intrinsic has no three-point function, which needs the second-order intensity today",
}


def excluded_figures() -> dict[str, str]:
    """With the reason."""
    reasons = {
        "fig6_convergence": not STUDY.scans and "the config has no scans",
        "fig7_source_multipoles": "n_l" not in STUDY.scans and "the config has no scan of n_l",
        "vegas_check": FIDUCIAL.is_intrinsic and NOT_WITH_INTRINSIC["vegas"],
        "three_point": FIDUCIAL.is_intrinsic and NOT_WITH_INTRINSIC["three_point"],
        "perturbed_recombination": PLAN.refused.get("beyond/complete_collision"),
        "other_spectra": PLAN.refused.get("beyond/other_spectra"),
        "intrinsic": PLAN.refused.get("beyond/intrinsic") or PLAN.refused.get("beyond/complete_collision"),
    }
    return {figure: reason for figure, reason in reasons.items() if reason}


LEFT_OUT = excluded_figures()


def figure_applies(figure: str) -> Callable:
    """An input function that adds no file. It refuses before any work."""

    def check(wildcards) -> list[str]:
        if figure in LEFT_OUT:
            raise WorkflowError(f"There is no figure {figure}: {LEFT_OUT[figure]}")
        return []

    return check


def model_allows(section: str) -> Callable:
    """The same for a dataset that needs the paper's equations."""

    def check(wildcards) -> list[str]:
        if settings_at(wildcards).is_intrinsic:
            raise WorkflowError(f"Model {wildcards.model}: {NOT_WITH_INTRINSIC[section]}; choose other sources")
        return []

    return check


def idle_sections(settings: Settings, inherited: Settings) -> list[str]:
    """Those that an intrinsic model sets for itself, to no effect. Its l_max may have cut the list of vegas.ell."""
    cut = tuple(l for l in inherited.vegas.ell if l <= settings.numerics.l_max) or (settings.numerics.l_max,)
    inherited = replace(inherited, vegas=replace(inherited.vegas, ell=cut))
    own = [section for section in NOT_WITH_INTRINSIC if getattr(settings, section) != getattr(inherited, section)]
    return own if settings.is_intrinsic else []


def warn_of_idle_sections() -> None:
    for name, settings in STUDY.models.items():
        for section in idle_sections(settings, Settings() if name == "fiducial" else FIDUCIAL):
            logger.warning(f"WARNING: {section}: has no effect on the model {name}: {NOT_WITH_INTRINSIC[section]}")


if workflow.is_main_process:
    warn_of_idle_sections()
