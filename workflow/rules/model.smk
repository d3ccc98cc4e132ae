# The stages of one model. job.smk has what the rules share.


use rule job as recombination with:
    """Background and recombination history."""
    input:
        RECORDS,
    output:
        "results/{model}/recombination.nc",
    pathvars:
        job="{model}/recombination",
    localrule: True
    params:
        **stage("recombination"),


use rule job as transfer with:
    """First-order transfer functions."""
    input:
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/transfer.nc",
    pathvars:
        job="{model}/transfer",
    threads: threads_for("transfer")
    resources:
        **scaled("transfer", megabytes=270, seconds=2),
    params:
        **stage("transfer"),


use rule job as green with:
    """Second-order Green functions, panel by panel."""
    input:
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green.nc",
    pathvars:
        job="{model}/green",
    threads: threads_for("green")
    resources:
        **scaled("green", megabytes=270, seconds=2),
    params:
        **stage("green"),


use rule job as covariance with:
    """Sources, convolved over triangles."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green="results/{model}/green.nc",
    output:
        "results/{model}/covariance.nc",
    pathvars:
        job="{model}/covariance",
    threads: threads_for("covariance")
    resources:
        **scaled("covariance", megabytes=300, seconds=3),
    params:
        **stage("covariance"),


use rule job as quadrature with:
    """Line of sight and k integral."""
    input:
        recombination="results/{model}/recombination.nc",
        covariance="results/{model}/covariance.nc",
    output:
        "results/{model}/quadrature.nc",
    pathvars:
        job="{model}/quadrature",
    threads: threads_for("quadrature")
    resources:
        **scaled("quadrature", megabytes=300, seconds=2),
    params:
        **stage("quadrature"),


use rule job as green_points with:
    """Second-order Green functions as point values."""
    input:
        model_allows("vegas"),
        recombination="results/{model}/recombination.nc",
    output:
        "results/{model}/green_points.nc",
    pathvars:
        job="{model}/green_points",
    threads: threads_for("green_points")
    resources:
        **scaled("green_points", megabytes=350, seconds=4),
    params:
        **stage("green_points"),


use rule job as vegas_point with:
    """The seven-dimensional integral for one (l, m)."""
    input:
        model_allows("vegas"),
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green_points="results/{model}/green_points.nc",
    output:
        "results/{model}/vegas/l{ell}_m{m}.nc",
    pathvars:
        job="{model}/vegas_l{ell}_m{m}",
    priority: 1
    resources:
        **measured(vegas_usage),
    params:
        **stage("vegas_point"),


use rule job as vegas_gather with:
    """A model's Monte Carlo integrals in one dataset."""
    input:
        points=vegas_points,
    output:
        "results/{model}/vegas.nc",
    pathvars:
        job="{model}/vegas_gather",
    localrule: True
    params:
        **stage("vegas_gather", "vegas"),


use rule job as tensors with:
    """Primordial tensors, from CAMB. It starts first, beside the serial stages."""
    input:
        RECORDS,
    output:
        "results/{model}/tensors.nc",
    pathvars:
        job="{model}/tensors",
    priority: 1
    resources:
        **measured(camb_usage(megabytes=60, seconds=3)),
    params:
        **stage("tensors"),


use rule job as comparison with:
    """Lensing from CAMB, beside the tensors."""
    input:
        tensors="results/{model}/tensors.nc",
    output:
        "results/{model}/comparison.nc",
    pathvars:
        job="{model}/comparison",
    resources:
        **measured(camb_usage(megabytes=120, seconds=4)),
    params:
        **stage("comparison"),


use rule job as model_spectrum with:
    """The spectrum, with its total, D_l and equivalent r."""
    input:
        unpack(integrated_spectrum),
        tensors="results/{model}/tensors.nc",
    output:
        "results/{model}/spectrum.nc",
    pathvars:
        job="{model}/model_spectrum",
    localrule: True
    params:
        **stage("spectrum"),


use rule job as spectrum_text with:
    """The spectrum in CAMB's text convention, and the summary."""
    input:
        recombination="results/{model}/recombination.nc",
        spectrum="results/{model}/spectrum.nc",
    output:
        table="results/{model}/spectrum.txt",
        summary="results/{model}/summary.txt",
    pathvars:
        job="{model}/spectrum_text",
    localrule: True
    params:
        **stage("spectrum_text", "spectrum"),


use rule job as source_groups with:
    """The spectrum split by groups of sources."""
    input:
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
        green="results/{model}/green.nc",
    output:
        "results/{model}/source_groups.nc",
    pathvars:
        job="{model}/source_groups",
    threads: threads_for("source_groups")
    resources:
        **measured(groups_usage, of=group_settings),
    params:
        **stage("source_groups", of=group_settings),


use rule job as three_point with:
    """The three-point function on a plane of triangles."""
    input:
        model_allows("three_point"),
        recombination="results/{model}/recombination.nc",
        transfer="results/{model}/transfer.nc",
    output:
        "results/{model}/three_point.nc",
    pathvars:
        job="{model}/three_point",
    threads: threads_for("three_point")
    resources:
        **scaled("three_point", megabytes=300, seconds=5),
    params:
        **stage("three_point"),
