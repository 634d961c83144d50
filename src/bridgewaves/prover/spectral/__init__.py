"""The prover of the spectral method, which is Theorem A of solitary.md, and of verdicts on stability."""
