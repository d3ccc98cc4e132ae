# The B mode of reionization, and the datasets behind the figure of all contributions.


use rule job as late_fields with:
    """First-order fields from the onset of reionization to today."""
    input:
        records_if_reionized,
    output:
        "results/{model}/late_fields.nc",
    pathvars:
        job="{model}/late_fields",
    resources:
        **reionization_resources("late_fields", seconds=3),
    params:
        **stage("late_fields"),


use rule job as e_mode with:
    """The E mode of recombination, which reionization screens."""
    input:
        RECORDS,
    output:
        "results/{model}/e_mode.nc",
    pathvars:
        job="{model}/e_mode",
    resources:
        **reionization_resources("e_mode", seconds=2),
    params:
        **stage("e_mode"),


use rule job as late_power with:
    """The projection of the late fields, term by term."""
    input:
        late_fields="results/{model}/late_fields.nc",
    output:
        "results/{model}/late_power.nc",
    pathvars:
        job="{model}/late_power",
    threads: MOST_THREADS
    resources:
        **reionization_resources("late_power", seconds=5),
    params:
        **stage("late_power"),


use rule job as model_reionization with:
    """A model's spectrum of reionization."""
    input:
        late_power="results/{model}/late_power.nc",
        e_mode="results/{model}/e_mode.nc",
    output:
        "results/{model}/reionization.nc",
    pathvars:
        job="{model}/reionization",
    params:
        **stage("reionization"),


use rule job as reionization_text with:
    """The same as a text table, and its summary."""
    input:
        reionization="results/{model}/reionization.nc",
        tensors="results/{model}/tensors.nc",
    output:
        table="results/{model}/reionization.txt",
        summary="results/{model}/reionization_summary.txt",
    pathvars:
        job="{model}/reionization_text",
    localrule: True
    params:
        **stage("reionization_text", "reionization"),
        has_table=lambda wildcards: bool(settings_at(wildcards).recombination.table),


use rule job as reionization_variant with:
    """One more spectrum of reionization. It starts from the stages that are stored."""
    input:
        unpack(run_inputs),
    output:
        "results/{run}.nc",
    pathvars:
        job="{run}",
    wildcard_constraints:
        run=one_of(REIONIZATION.names),
    resources:
        **reionization_resources("reionization", seconds=9, of=run_settings),
    params:
        **stage("reionization", of=run_settings),


use rule job as reionization_sweep with:
    """The spectrum of reionization over the swept cosmological parameters."""
    input:
        points=dataset_files(REIONIZATION.sweep) or sweep_target,
    output:
        "results/reionization_sweep.nc",
    pathvars:
        job="reionization_sweep",
    localrule: True
    resources:
        **measured(sweep_usage),
    params:
        **stage("reionization_sweep"),
        axes=list(STUDY.sweep_axes.items()),


use rule job as reionization_errors with:
    """The effect of raising each numerical setting of reionization."""
    input:
        reionization="results/{model}/reionization.nc",
        runs=lambda wildcards: dataset_files(REIONIZATION.budgets[wildcards.model]),
    output:
        "results/{model}/reionization_budget.nc",
        summary="results/{model}/reionization_budget.txt",
    pathvars:
        job="{model}/reionization_budget",
    localrule: True
    params:
        **stage("reionization_budget"),


use rule job as floor_spectrum with:
    """A spectrum of recombination, for a floor whose settings no other run has."""
    input:
        records=RECORDS,
    output:
        "results/beyond/floor/{part}.nc",
    pathvars:
        job="beyond/floor/{part}",
    wildcard_constraints:
        part=one_of(FLOOR_SOURCES),
    resources:
        **scaled("quadrature", megabytes=350, seconds=5, of=floor_settings),
    params:
        **stage("variant", "spectrum", of=floor_settings),
        kind="spectrum",


use rule job as floor_comparison with:
    """Lensing and primordial tensors, for a floor whose cosmology is not that of a model."""
    input:
        RECORDS,
    output:
        "results/beyond/floor/comparison.nc",
    pathvars:
        job="beyond/floor/comparison",
    resources:
        **measured(camb_usage(megabytes=150, seconds=10), of=floor_settings),
    params:
        **stage("floor_comparison", "comparison", of=floor_settings),
