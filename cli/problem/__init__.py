"""One answer on a user's own files: posing the problem, and reading and writing selections."""
