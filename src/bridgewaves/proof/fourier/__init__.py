"""Trusted: the bounds Y, Z and W of the ℓ¹ method, for one periodic wave (periodic.md)."""
