"""Figures, tables and verdicts, from stored results alone."""
