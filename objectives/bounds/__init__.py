"""Proved upper bounds on the optimum."""
