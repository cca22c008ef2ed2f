"""From Hydra overrides to a planned grid of trials."""
