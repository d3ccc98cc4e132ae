# The stages of one model. Those that others wait for, and the long ones, have priority.


rule recombination:
    """Background and recombination history."""
    input:
        if_stale("recombination"),
    output:
        "results/{model}/recombination.nc",
    log:
        "results/logs/{model}/recombination.log",
    benchmark:
        "results/benchmarks/{model}/recombination.tsv"
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=settings_of("recombination"),
    script:
        "../../scripts/stages/recombination.py"


rule transfer:
    """First-order transfer functions."""
    input:
        if_stale("transfer"),
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/transfer.nc",
    log:
        "results/logs/{model}/transfer.log",
    benchmark:
        "results/benchmarks/{model}/transfer.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    threads: threads_of("transfer")
    resources:
        **resources_of("transfer"),
    params:
        settings=settings_of("transfer"),
    script:
        "../../scripts/stages/transfer.py"


rule green:
    """Second-order Green functions, panel by panel."""
    input:
        if_stale("green"),
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green.nc",
    log:
        "results/logs/{model}/green.log",
    benchmark:
        "results/benchmarks/{model}/green.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    threads: threads_of("green")
    resources:
        **resources_of("green"),
    params:
        settings=settings_of("green"),
    script:
        "../../scripts/stages/green.py"


rule covariance:
    """Sources, convolved over triangles."""
    input:
        if_stale("covariance"),
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green="results/{model}/green.nc",
    output:
        "results/{model}/covariance.nc",
    log:
        "results/logs/{model}/covariance.log",
    benchmark:
        "results/benchmarks/{model}/covariance.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    threads: threads_of("covariance")
    resources:
        **resources_of("covariance"),
    params:
        settings=settings_of("covariance"),
    script:
        "../../scripts/stages/covariance.py"


rule quadrature:
    """Line of sight and k integral."""
    input:
        if_stale("quadrature"),
        recombination="results/{model}/recombination.nc",
        covariance="results/{model}/covariance.nc",
    output:
        "results/{model}/quadrature.nc",
    log:
        "results/logs/{model}/quadrature.log",
    benchmark:
        "results/benchmarks/{model}/quadrature.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    threads: threads_of("quadrature")
    resources:
        **resources_of("quadrature"),
    params:
        settings=settings_of("quadrature"),
    script:
        "../../scripts/stages/quadrature.py"


rule green_points:
    """Second-order Green functions as point values."""
    input:
        if_stale("green_points"),
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green_points.nc",
    log:
        "results/logs/{model}/green_points.log",
    benchmark:
        "results/benchmarks/{model}/green_points.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    threads: threads_of("green_points")
    resources:
        **resources_of("green_points"),
    params:
        settings=settings_of("green_points"),
    script:
        "../../scripts/stages/green_points.py"


rule vegas_point:
    """The seven-dimensional integral for one (l, m)."""
    input:
        if_stale("vegas_point"),
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green_points="results/{model}/green_points.nc",
    output:
        "results/{model}/vegas/l{ell}_m{m}.nc",
    log:
        "results/logs/{model}/vegas_l{ell}_m{m}.log",
    benchmark:
        "results/benchmarks/{model}/vegas_l{ell}_m{m}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **resources_of("vegas_point"),
    params:
        settings=settings_of("vegas_point"),
    script:
        "../../scripts/stages/vegas_point.py"


rule vegas_gather:
    """A model's Monte Carlo integrals in one dataset."""
    input:
        if_stale("vegas_gather"),
        points=points_of("vegas_gather"),
    output:
        "results/{model}/vegas.nc",
    log:
        "results/logs/{model}/vegas_gather.log",
    benchmark:
        "results/benchmarks/{model}/vegas_gather.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=settings_of("vegas_gather"),
    script:
        "../../scripts/stages/vegas_gather.py"


rule tensors:
    """Primordial tensors, from CAMB."""
    input:
        if_stale("tensors"),
    output:
        "results/{model}/tensors.nc",
    log:
        "results/logs/{model}/tensors.log",
    benchmark:
        "results/benchmarks/{model}/tensors.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        **resources_of("tensors"),
    params:
        settings=settings_of("tensors"),
    script:
        "../../scripts/stages/tensors.py"


rule comparison:
    """Lensing from CAMB, beside the tensors."""
    input:
        if_stale("comparison"),
        tensors="results/{model}/tensors.nc",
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
        **resources_of("comparison"),
    params:
        settings=settings_of("comparison"),
    script:
        "../../scripts/stages/comparison.py"


rule model_spectrum:
    """The spectrum, with its total, D_l and equivalent r."""
    input:
        if_stale("model_spectrum"),
        unpack(planned(Catalogue.integrated, "model_spectrum")),
        tensors="results/{model}/tensors.nc",
    output:
        "results/{model}/spectrum.nc",
    log:
        "results/logs/{model}/model_spectrum.log",
    benchmark:
        "results/benchmarks/{model}/model_spectrum.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=settings_of("model_spectrum"),
    script:
        "../../scripts/stages/spectrum.py"


rule spectrum_text:
    """The spectrum as text tables, and its summary."""
    input:
        if_stale("spectrum_text"),
        recombination="results/{model}/recombination.nc",
        spectrum="results/{model}/spectrum.nc",
    output:
        table="results/{model}/spectrum.txt",
        camb="results/{model}/spectrum_camb.txt",
        summary="results/{model}/summary.txt",
    log:
        "results/logs/{model}/spectrum_text.log",
    benchmark:
        "results/benchmarks/{model}/spectrum_text.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../../scripts/stages/spectrum_text.py"


rule source_groups:
    """The spectrum split by groups of sources."""
    input:
        if_stale("source_groups"),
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
    threads: threads_of("source_groups")
    resources:
        **resources_of("source_groups"),
    params:
        settings=settings_of("source_groups"),
    script:
        "../../scripts/stages/source_groups.py"


rule three_point:
    """The three-point function on a plane of triangles."""
    input:
        if_stale("three_point"),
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
    threads: threads_of("three_point")
    resources:
        **resources_of("three_point"),
    params:
        settings=settings_of("three_point"),
    script:
        "../../scripts/stages/three_point.py"
