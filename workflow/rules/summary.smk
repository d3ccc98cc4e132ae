# The lines at the end of a run.

from intrinsicb.studies.variants import ALL_GRIDS, GRIDS, TRUNCATIONS


def print_summary() -> None:
    """What was found and where it is, from the files that this run has brought up to date."""
    current = {str(path) for job in workflow.dag.jobs for path in job.output}
    lines = []
    for model in STUDY.models:
        if (path := f"results/{model}/summary.txt") in current:
            lines += [
                Path(path).read_text(encoding="utf-8").rstrip(),
                f"  Spectrum: results/{model}/spectrum.nc and spectrum.txt",
            ]
    lines += reionization_lines(current)
    if "results/claims.md" in current:
        lines.append(Path("results/claims.md").read_text(encoding="utf-8").splitlines()[2])
    if "results/error_budget.nc" in current:
        if missing := [key for key in (*GRIDS, ALL_GRIDS, *TRUNCATIONS) if key not in PLAN.budget]:
            lines.append(f"The error budget leaves out {', '.join(missing)}: those runs are past the limits on size.")
    asked = {job.rule.name for job in workflow.dag.jobs}
    for targets, figures in (({"all", "figures", "publish"}, PAPER_FIGURES), ({"beyond"}, BEYOND_FIGURES)):
        if asked & targets:
            lines += [f"The figure {name} is left out: {LEFT_OUT[name]}." for name in figures if name in LEFT_OUT]
    if "results/benchmark.md" in current:
        lines.append(Path("results/benchmark.md").read_text(encoding="utf-8"))
    places = sorted(
        {str(Path(*Path(path).parts[:2])) for path in current} - {"results/budget", "results/paper", "results/sweep"}
    )
    print("", *lines, f"Files, in {Path.cwd()}: {', '.join(places)}", sep="\n", file=sys.stderr)
