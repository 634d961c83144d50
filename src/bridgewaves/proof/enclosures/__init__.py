"""Trusted: bounds on the symbol λ, the approximation ū and functions f(ū). Every method stands on them."""
