"""A results folder: its rows and its manifest."""
