"""What algorithms and states owe, as searches for a small counterexample."""
