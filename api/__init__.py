"""The front door: solving, evaluating and checking."""
