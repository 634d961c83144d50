"""What is known of an equation before any computation: how to start its waves, what they cost, and what to advise.

Nothing here is trusted. `known.experience_of` is the prover's only way to it.
"""
