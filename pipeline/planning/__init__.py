"""From config groups and overrides to trials, each with an id."""
