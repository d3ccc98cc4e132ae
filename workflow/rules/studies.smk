# What is built on the fiducial model: scans, the sweep, the error budget, the claims and the benchmark.


wildcard_constraints:
    variant=one_of(VARIANTS),
    parameter=r"\w+",


rule variant:
    """One more spectrum, with no stored intermediates."""
    input:
        RECORDS,
    output:
        "results/{variant}.nc",
    log:
        "results/logs/{variant}.log",
    benchmark:
        "results/benchmarks/{variant}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(350),
        runtime=minutes(5),
    params:
        settings=settings_for("spectrum"),
        code=code_of("stages/variant"),
    script:
        "../../scripts/stages/variant.py"


rule scan:
    """The spectrum against one key of numerics."""
    input:
        points=scan_points,
    output:
        "results/scans/{parameter}.nc",
    log:
        "results/logs/scans/{parameter}.log",
    benchmark:
        "results/benchmarks/scans/{parameter}.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("scan"),
        code=code_of("stages/scan"),
    script:
        "../../scripts/stages/scan.py"


rule sweep_gather:
    """The spectrum over the swept cosmological parameters."""
    input:
        points=[f"results/sweep/{point_name(values)}.nc" for values in STUDY.sweep_points],
    output:
        "results/sweep.nc",
    log:
        "results/logs/sweep_gather.log",
    benchmark:
        "results/benchmarks/sweep_gather.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        settings=settings_for("sweep"),
        code=code_of("stages/sweep"),
        axes=list(STUDY.sweep_axes.items()),
    script:
        "../../scripts/stages/sweep.py"


rule error_budget:
    """The effect of raising each grid and each truncation."""
    input:
        quadrature="results/fiducial/quadrature.nc",
        runs=[f"results/budget/{key}.nc" for key in raised(FIDUCIAL)],
    output:
        "results/error_budget.nc",
    log:
        "results/logs/error_budget.log",
    benchmark:
        "results/benchmarks/error_budget.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("error_budget"),
        code=code_of("stages/error_budget"),
        raised=list(raised(FIDUCIAL)),
    script:
        "../../scripts/stages/error_budget.py"


rule illustrations:
    """The curves of Figures 1 to 5."""
    input:
        recombination="results/fiducial/recombination.nc",
    output:
        "results/paper/illustrations.nc",
    log:
        "results/logs/illustrations.log",
    benchmark:
        "results/benchmarks/illustrations.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(350),
        runtime=minutes(4),
    params:
        settings=settings_for("illustrations"),
        code=code_of("stages/illustrations"),
    script:
        "../../scripts/stages/illustrations.py"


rule equal_time:
    """The equal-time spectra of Table 1."""
    input:
        recombination="results/fiducial/recombination.nc",
    output:
        "results/paper/equal_time.nc",
    log:
        "results/logs/equal_time.log",
    benchmark:
        "results/benchmarks/equal_time.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(270),
        runtime=minutes(3),
    params:
        settings=settings_for("equal_time"),
        code=code_of("stages/equal_time"),
    script:
        "../../scripts/stages/equal_time.py"


rule table1:
    """Table 1, beside the paper's values."""
    input:
        equal_time="results/paper/equal_time.nc",
    output:
        report("results/figures/table1.md", caption="../report/table1.rst", category="Paper"),
    log:
        "results/logs/table1.log",
    benchmark:
        "results/benchmarks/table1.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        code=code_of("stages/table1"),
    script:
        "../../scripts/stages/table1.py"


rule claims:
    """The paper's statements against our numbers."""
    input:
        recombination="results/fiducial/recombination.nc",
        quadrature="results/fiducial/quadrature.nc",
        comparison="results/fiducial/comparison.nc",
        equal_time="results/paper/equal_time.nc",
        error_budget="results/error_budget.nc",
        velocity_dipole="results/paper/velocity_dipole.nc",
    output:
        report("results/claims.md", caption="../report/claims.rst", category="Paper"),
    log:
        "results/logs/claims.log",
    benchmark:
        "results/benchmarks/claims.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("claims"),
        code=code_of("stages/claims"),
    script:
        "../../scripts/stages/claims.py"


rule benchmark:
    """Time and memory. It takes every local core, so that no other job disturbs it."""
    input:
        RECORDS,
    output:
        "results/benchmark.nc",
        report="results/benchmark.md",
    log:
        "results/logs/benchmark.log",
    benchmark:
        "results/benchmarks/benchmark.tsv"
    conda:
        ENVIRONMENT
    threads: workflow.resource_settings.cores or 2
    resources:
        mem_mb=memory(1100),
        runtime=minutes(120),
    params:
        settings=settings_for("benchmark"),
        code=code_of("stages/benchmark"),
    script:
        "../../scripts/stages/benchmark.py"
