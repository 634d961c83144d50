"""Floating point only: series, fast transforms, solvers and proposals. No bound rests on anything here."""
