"""Choose the parameters of proofs, and try again where one falls short. Nothing here is trusted.

A mistake in this package can only make a proof fail. `loop.py` has the shape of every retry. Each method has a folder,
whose `method.py` is its entry point, and whose `plan.py` says what to try after a failure.
"""
