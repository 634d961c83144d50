"""Figures and tables, drawn from certificates."""
