"""The prover of the paper's method, which works in a weighted ℓ¹ space of Fourier series (periodic.md)."""
