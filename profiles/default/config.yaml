# Snakemake reads this by itself. It is a YTE template: a value that begins with ? is Python.
__use_yte__: true
__definitions__:
  - from bridgewaves.runtime import machine
  - from bridgewaves.workflow.command_line import check_configfiles
  - check_configfiles()
keep-going: true        # one failure does not stop the other entries
rerun-incomplete: true  # a killed run resumes
nolock: true            # the Snakefile takes a lock that ends with the process instead
show-failed-logs: true
scheduler: greedy
max-checksum-file-size: 1GB  # compare the content of every result, not its date

# Whatever --cores says, the jobs on this machine keep to its cores, and to nine tenths of its memory.
max-threads: ?machine.cores()
resources:
  machine_cores: ?machine.cores()
  machine_mb: ?machine.shared_memory() * 9 // 10 // 10**6
