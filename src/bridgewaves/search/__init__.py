"""Not trusted: guesses, Newton's method and continuation, for any equation. It knows nothing of proofs."""
