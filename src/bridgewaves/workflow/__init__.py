"""What the Snakemake workflow calls. Nothing here is trusted, and nothing here imports Snakemake."""
