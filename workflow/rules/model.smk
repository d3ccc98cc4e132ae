# The stages of one model. Resources are those measured at the default settings.


wildcard_constraints:
    model=one_of(STUDY.models),
    ell=r"\d+",
    m="1|2",


rule recombination:
    """Background and recombination history."""
    input:
        RECORDS,
    output:
        "results/{model}/recombination.nc",
    log:
        "results/logs/{model}/recombination.log",
    benchmark:
        "results/benchmarks/{model}/recombination.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("recombination"),
        code=code_of("stages/recombination"),
    script:
        "../../scripts/stages/recombination.py"


rule transfer:
    """First-order transfer functions."""
    input:
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/transfer.nc",
    log:
        "results/logs/{model}/transfer.log",
    benchmark:
        "results/benchmarks/{model}/transfer.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(270),
        runtime=minutes(3),
    params:
        settings=settings_for("transfer"),
        code=code_of("stages/transfer"),
    script:
        "../../scripts/stages/transfer.py"


rule green:
    """Second-order Green functions, panel by panel."""
    input:
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green.nc",
    log:
        "results/logs/{model}/green.log",
    benchmark:
        "results/benchmarks/{model}/green.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(270),
        runtime=minutes(3),
    params:
        settings=settings_for("green"),
        code=code_of("stages/green"),
    script:
        "../../scripts/stages/green.py"


rule covariance:
    """Sources, convolved over triangles."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green="results/{model}/green.nc",
    output:
        "results/{model}/covariance.nc",
    log:
        "results/logs/{model}/covariance.log",
    benchmark:
        "results/benchmarks/{model}/covariance.tsv"
    conda:
        ENVIRONMENT
    threads: THREADS
    resources:
        mem_mb=memory(350),
        runtime=minutes(4),
    params:
        settings=settings_for("covariance"),
        code=code_of("stages/covariance"),
    script:
        "../../scripts/stages/covariance.py"


rule quadrature:
    """Line of sight and k integral."""
    input:
        recombination="results/{model}/recombination.nc",
        covariance="results/{model}/covariance.nc",
    output:
        "results/{model}/quadrature.nc",
    log:
        "results/logs/{model}/quadrature.log",
    benchmark:
        "results/benchmarks/{model}/quadrature.tsv"
    conda:
        ENVIRONMENT
    threads: THREADS
    resources:
        mem_mb=memory(350),
        runtime=minutes(3),
    params:
        settings=settings_for("quadrature"),
        code=code_of("stages/quadrature"),
    script:
        "../../scripts/stages/quadrature.py"


rule green_points:
    """Second-order Green functions as point values."""
    input:
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green_points.nc",
    log:
        "results/logs/{model}/green_points.log",
    benchmark:
        "results/benchmarks/{model}/green_points.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(350),
        runtime=minutes(4),
    params:
        settings=settings_for("green_points"),
        code=code_of("stages/green_points"),
    script:
        "../../scripts/stages/green_points.py"


rule vegas_point:
    """The seven-dimensional integral for one (l, m)."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green_points="results/{model}/green_points.nc",
    output:
        "results/{model}/vegas/l{ell}_m{m}.nc",
    log:
        "results/logs/{model}/vegas_l{ell}_m{m}.log",
    benchmark:
        "results/benchmarks/{model}/vegas_l{ell}_m{m}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(350),
        runtime=vegas_minutes,
    params:
        settings=settings_for("vegas_point"),
        code=code_of("stages/vegas_point"),
    script:
        "../../scripts/stages/vegas_point.py"


rule vegas_gather:
    """A model's Monte Carlo integrals in one dataset."""
    input:
        points=vegas_points,
    output:
        "results/{model}/vegas.nc",
    log:
        "results/logs/{model}/vegas_gather.log",
    benchmark:
        "results/benchmarks/{model}/vegas_gather.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("vegas"),
        code=code_of("stages/vegas_gather"),
    script:
        "../../scripts/stages/vegas_gather.py"


rule comparison:
    """Primordial tensors and lensing, from CAMB. It starts first, on one thread, beside the serial stages."""
    input:
        RECORDS,
    output:
        "results/{model}/comparison.nc",
    log:
        "results/logs/{model}/comparison.log",
    benchmark:
        "results/benchmarks/{model}/comparison.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(350),
        runtime=minutes(9),
    params:
        settings=settings_for("comparison"),
        code=code_of("stages/comparison"),
    script:
        "../../scripts/stages/comparison.py"


rule model_spectrum:
    """The spectrum, with its total, D_l and equivalent r."""
    input:
        unpack(integrated_spectrum),
        comparison="results/{model}/comparison.nc",
    output:
        "results/{model}/spectrum.nc",
    log:
        "results/logs/{model}/model_spectrum.log",
    benchmark:
        "results/benchmarks/{model}/model_spectrum.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("spectrum"),
        code=code_of("stages/spectrum"),
    script:
        "../../scripts/stages/spectrum.py"


rule spectrum_text:
    """The spectrum in CAMB's text convention, and the summary."""
    input:
        recombination="results/{model}/recombination.nc",
        spectrum="results/{model}/spectrum.nc",
    output:
        table="results/{model}/spectrum.txt",
        summary="results/{model}/summary.txt",
    log:
        "results/logs/{model}/spectrum_text.log",
    benchmark:
        "results/benchmarks/{model}/spectrum_text.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        settings=settings_for("spectrum"),
        code=code_of("stages/spectrum_text"),
    script:
        "../../scripts/stages/spectrum_text.py"


rule source_groups:
    """The spectrum split by groups of sources."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green="results/{model}/green.nc",
    output:
        "results/{model}/source_groups.nc",
    log:
        "results/logs/{model}/source_groups.log",
    benchmark:
        "results/benchmarks/{model}/source_groups.tsv"
    conda:
        ENVIRONMENT
    threads: THREADS
    resources:
        mem_mb=memory(350),
        runtime=minutes(25),
    params:
        settings=group_settings,
        code=code_of("stages/source_groups"),
    script:
        "../../scripts/stages/source_groups.py"


rule three_point:
    """The three-point function on a plane of triangles."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
    output:
        "results/{model}/three_point.nc",
    log:
        "results/logs/{model}/three_point.log",
    benchmark:
        "results/benchmarks/{model}/three_point.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(300),
        runtime=minutes(5),
    params:
        settings=settings_for("three_point"),
        code=code_of("stages/three_point"),
    script:
        "../../scripts/stages/three_point.py"
