"""A wave perturbed and stepped in time by its flow, in floating point. Nothing here is a proof."""
