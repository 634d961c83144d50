# Snakemake reads this by itself.
keep-going: true        # one failure does not stop the other entries
rerun-incomplete: true  # a killed run resumes
nolock: true            # the Snakefile takes a lock that ends with the process instead
show-failed-logs: true
scheduler: greedy

# The Snakefile reads --configfile itself, with exact numbers and clear errors. Snakemake would read it first, and
# end with a traceback on a file that is missing or in UTF-16, or evaluate one that asks for templating.
__use_yte__: true
__definitions__:
  - from snakemake.settings import types
  - "types.load_configfile = lambda path: {}"
