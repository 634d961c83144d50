"""Not trusted: guesses, Newton, continuation, truncations. A mistake here only makes a proof fail."""
