"""The algorithms, one family a file. They know objectives and constraints only by their states."""
