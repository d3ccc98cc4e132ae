# The CMB's B modes at second order. config/README.md lists the settings.


include: "workflow/rules/setup.smk"


STUDY = load_study(config)


report: "workflow/report/workflow.rst"


include: "workflow/rules/staleness.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/exclusions.smk"
include: "workflow/rules/resources.smk"
include: "workflow/rules/reionization_inputs.smk"
include: "workflow/rules/job.smk"
include: "workflow/rules/summary.smk"
include: "workflow/rules/model.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/reionization.smk"
include: "workflow/rules/figures.smk"


rule all:
    default_target: True
    input:
        SPECTRA,
        COMPARISONS,
        SCANS,
        CROSS_CHECKS,
        figure_files(PAPER_FIGURES, SWEEP_FIGURES),
        "results/figures/table1.md",
        "results/claims.md",


rule spectrum:
    input:
        SPECTRA,


rule scans:
    input:
        SCANS,


rule figures:
    input:
        figure_files(PAPER_FIGURES, SWEEP_FIGURES),
        "results/figures/table1.md",


rule budget:
    input:
        figure_files(["error_budget"]),


rule sweep:
    input:
        sweep_target,


rule beyond:
    input:
        THREE_POINTS,
        figure_files(BEYOND_FIGURES),


rule reionization:
    input:
        reionization_target,


rule reionization_budget:
    input:
        lambda wildcards: of_reionized_models("reionization_budget.nc"),


rule floor:
    input:
        figure_files(FLOOR_FIGURES),


onsuccess:
    print_summary()
    leave_without_delay()
