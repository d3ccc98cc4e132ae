# The CMB's B modes at second order. config/README.md lists the settings.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/model.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/reionization.smk"
include: "workflow/rules/telescope.smk"
include: "workflow/rules/figures.smk"


rule all:
    default_target: True
    input:
        planned(targets.paper),


rule spectrum:
    input:
        planned(targets.spectrum),


rule scans:
    input:
        planned(targets.scans),


rule figures:
    input:
        planned(targets.figures),


rule budget:
    input:
        "results/error_budget.nc",
        figure_files("error_budget"),


rule sweep:
    input:
        "results/sweep.nc",
        figure_files("sweep"),


rule beyond:
    input:
        planned(targets.beyond),


rule reionization:
    input:
        planned(targets.reionization),


rule reionization_budget:
    input:
        planned(targets.reionization_budget),


rule floor:
    input:
        planned(targets.floor),


rule observed:
    input:
        planned(targets.observed),


rule bispectrum:
    input:
        planned(targets.bispectrum),


rule forecast:
    input:
        planned(targets.forecast),


rule observed_budget:
    input:
        of_each_model("observed_budget.nc"),


rule bispectrum_budget:
    input:
        of_each_model("bispectrum_budget.nc"),


rule forecast_budget:
    input:
        of_each_model("forecast_budget.nc"),


onstart:
    announce_stale_files()


onsuccess:
    close_run()
