"""Choose the parameters of proofs, and try again where one falls short. Nothing here is trusted.

A mistake in this package can only make a proof fail. `loop.py` has the shape of every retry. Each method has a folder,
whose `plan.py` says what to try next and whose `attempts.py` tries it.
"""
