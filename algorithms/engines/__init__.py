"""The compiled loops that the algorithms share."""
