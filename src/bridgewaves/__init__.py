"""Computer-assisted proofs of travelling waves of the suspension bridge equation."""
