"""Figures, tables and verdicts, from stored rows alone."""
