"""Where the checkout is. Snakemake lets a Snakefile import the modules beside it, from whichever folder it runs."""

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
