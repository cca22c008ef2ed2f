"""MLflow, as a mirror of the results. Import it only after `tracker.address()`."""
