"""The data sets of the sweeps, and the problems posed on them."""
