# One rule for each figure, from a table of the datasets that it reads.

CURVES = {"illustrations": "results/paper/illustrations.nc"}

PAPER_FIGURES = {
    "fig1_combined_green": CURVES,
    "fig2_green_functions": CURVES,
    "fig3_closing_coefficients": CURVES,
    "fig4_closure_errors": CURVES,
    "fig5_source_integrand": CURVES,
    "fig6_convergence": {"scans": SCANS, "quadrature": "results/fiducial/quadrature.nc"},
    "fig7_source_multipoles": {"scan": "results/scans/n_l.nc"},
    "fig8_spectrum": {
        "spectrum": "results/fiducial/spectrum.nc",
        "comparison": "results/fiducial/comparison.nc",
    },
    "vegas_check": {"vegas": "results/fiducial/vegas.nc", "quadrature": "results/fiducial/quadrature.nc"},
    "error_budget": {"error_budget": "results/error_budget.nc"},
}
SWEEP_FIGURES = {"sweep": {"sweep": "results/sweep.nc"}} if STUDY.sweep_axes else {}
BEYOND_FIGURES = {
    "perturbed_recombination": {
        "transfer": "results/fiducial/transfer.nc",
        "without": "results/beyond/all.nc",
        "complete": "results/beyond/complete_collision.nc",
    },
    "intrinsic": {name: f"results/beyond/{name}.nc" for name in ("all", "complete_collision", "intrinsic")},
    "source_groups": {"source_groups": "results/fiducial/source_groups.nc"},
    "other_spectra": {"spectrum": "results/beyond/other_spectra.nc"},
    "three_point": {"three_point": "results/fiducial/three_point.nc"},
}

PUBLISHED = [
    *figure_files(PAPER_FIGURES, ["intrinsic"], FLOOR_FIGURES, suffixes=["png"]),
    "results/figures/table1.md",
    "results/fiducial/spectrum.txt",
    "results/claims.md",
]

for category, figures in {
    "Paper": PAPER_FIGURES,
    "Sweep": SWEEP_FIGURES,
    "Beyond the paper": BEYOND_FIGURES,
    "Reionization": FLOOR_FIGURES | REIONIZATION_SWEEP_FIGURES,
}.items():
    for figure, datasets in figures.items():

        # `use rule` cannot take its name from a variable, so this one repeats the template.
        rule:
            name:
                f"plot_{figure}"
            input:
                figure_applies(figure),
                **datasets,
            output:
                f"results/figures/{figure}.pdf",
                report(f"results/figures/{figure}.png", caption=f"../report/{figure}.rst", category=category),
            log:
                f"results/logs/figures/{figure}.log",
            benchmark:
                f"results/benchmarks/figures/{figure}.tsv"
            localrule: True
            conda:
                ENVIRONMENT
            resources:
                **SMALL,
            params:
                **runs(f"figures/{figure}"),
            script:
                "../../scripts/stages/start.py"


use rule job as publish with:
    """Copy the figures, the spectrum and the claims to the folder that is committed."""
    input:
        PUBLISHED,
    output:
        [f"results/published/{Path(path).name}" for path in PUBLISHED],
    pathvars:
        job="publish",
    localrule: True
    params:
        **runs("stages/publish"),
