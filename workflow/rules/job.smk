# What all rules have in common.

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
SMALL = {"mem_mb": 500, "runtime": 5}  # for a job that only gathers or draws


wildcard_constraints:
    model=one_of(STUDY.models),
    parameter=r"\w+",
    ell=r"\d+",
    m="1|2",


rule job:
    """No target, but the template of the other rules. Each gives its files, its name `job` and its script."""
    log:
        "results/logs/<job>.log",
    benchmark:
        "results/benchmarks/<job>.tsv"
    pathvars:
        job="job",
    conda:
        ENVIRONMENT
    resources:
        **SMALL,
    params:
        script="stages/job",
    script:
        "../../scripts/stages/start.py"
