# snakemake --profile profiles/slurm. Each rule estimates its own memory and time from the problem.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1  # with twice the memory and time
slurm-logdir: results/logs/slurm
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
