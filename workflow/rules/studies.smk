# What is built on the fiducial model: scans, the sweep, the error budget, the claims and the benchmark.


use rule job as variant with:
    """One more spectrum. It starts from the stages that are stored."""
    input:
        unpack(variant_inputs),
    output:
        "results/{variant}.nc",
    pathvars:
        job="{variant}",
    wildcard_constraints:
        variant=planned_runs(spectra=True),
    resources:
        **scaled("quadrature", megabytes=350, seconds=5),
    params:
        **runs("stages/variant"),
        kind=variant_kind,
        settings=lambda wildcards: parameters_of(variant_kind(wildcards), settings_at(wildcards)),


use rule variant as sweep_stage with:
    """A stage that points of the sweep share."""
    wildcard_constraints:
        variant=planned_runs(spectra=False),


use rule job as scan with:
    """The spectrum against one key of numerics."""
    input:
        points=scan_points,
    output:
        "results/scans/{parameter}.nc",
    pathvars:
        job="scans/{parameter}",
    localrule: True
    params:
        **stage("scan"),


use rule job as sweep_gather with:
    """The spectrum over the swept cosmological parameters."""
    input:
        points=dataset_files(PLAN.sweep),
    output:
        "results/sweep.nc",
    pathvars:
        job="sweep_gather",
    localrule: True
    resources:
        **measured(sweep_usage),
    params:
        **stage("sweep"),
        axes=list(STUDY.sweep_axes.items()),


use rule job as error_budget with:
    """The effect of raising each grid and each truncation."""
    input:
        quadrature="results/fiducial/quadrature.nc",
        runs=dataset_files(PLAN.budget.values()),
    output:
        "results/error_budget.nc",
    pathvars:
        job="error_budget",
    localrule: True
    params:
        **stage("error_budget"),
        raised=list(PLAN.budget),


use rule job as illustrations with:
    """The curves of Figures 1 to 5."""
    input:
        recombination="results/fiducial/recombination.nc",
    output:
        "results/paper/illustrations.nc",
    pathvars:
        job="illustrations",
    resources:
        **scaled("illustrations", megabytes=350, seconds=4, of=paper_settings),
    params:
        **stage("illustrations", of=paper_settings),


use rule job as equal_time with:
    """The equal-time spectra of Table 1."""
    input:
        recombination="results/fiducial/recombination.nc",
    output:
        "results/paper/equal_time.nc",
    pathvars:
        job="equal_time",
    resources:
        **scaled("equal_time", megabytes=270, seconds=3, of=paper_settings),
    params:
        **stage("equal_time", of=paper_settings),


use rule job as table1 with:
    """Table 1, beside the paper's values."""
    input:
        equal_time="results/paper/equal_time.nc",
    output:
        report("results/figures/table1.md", caption="../report/table1.rst", category="Paper"),
    pathvars:
        job="table1",
    localrule: True
    params:
        **runs("stages/table1"),


use rule job as claims with:
    """The paper's statements against our numbers."""
    input:
        recombination="results/fiducial/recombination.nc",
        quadrature="results/fiducial/quadrature.nc",
        comparison="results/fiducial/comparison.nc",
        equal_time="results/paper/equal_time.nc",
        velocity_dipole="results/paper/velocity_dipole.nc",
        error_budget="results/error_budget.nc",
    output:
        report("results/claims.md", caption="../report/claims.rst", category="Paper"),
    pathvars:
        job="claims",
    localrule: True
    params:
        **stage("claims"),


use rule job as benchmark with:
    """Time and memory. It takes every local core, so that no other job disturbs it."""
    input:
        RECORDS,
    output:
        "results/benchmark.nc",
        report="results/benchmark.md",
    pathvars:
        job="benchmark",
    threads: workflow.resource_settings.cores or 2
    resources:
        **scaled("benchmark", megabytes=5600, seconds=900),
    params:
        **stage("benchmark"),
