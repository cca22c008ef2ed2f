"""What every layer shares: the protocols, the Numba glue and the errors."""
