# Slurm, through snakemake-executor-plugin-slurm (the extra `slurm`). Each rule states its own memory and
# runtime, and the rules that take a second or two run on the submitting host.
executor: slurm
jobs: 50
cores: 4 # at most, in one Slurm job
local-cores: 2
latency-wait: 60
show-failed-logs: true # a cluster job cannot write its error to the terminal

# Fill these in if your cluster has no defaults.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# Jobs of a few seconds travel together.
groups:
  - transfer=model
  - green=model
  - covariance=model
  - quadrature=model
  - variant=spectra
  - late_fields=reionization
  - late_power=reionization
  - illustrations=paper
  - equal_time=paper
group-components:
  - spectra=8
  - paper=2
