# The flags of every run. They win over those of --profile, so none here is about cores, jobs or resources.
rerun-incomplete: true # redo the jobs that a kill interrupted
scheduler: greedy # the other starts a solver for each choice of jobs
quiet: [host]
conda-not-block-search-path-envvars: true # a job finds the package by PYTHONPATH
