# For `snakemake --use-conda`. Conda supplies Python alone, and bridgewaves.post-deploy.sh installs the rest.
# Snakemake rebuilds an environment only when this file or that script changes, so here is the hash of constraints.txt.
# pins: da3d634d14d87a34
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
