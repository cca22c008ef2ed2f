"""Mirroring results into MLflow."""
