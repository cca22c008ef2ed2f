"""Non-negative submodular functions."""
