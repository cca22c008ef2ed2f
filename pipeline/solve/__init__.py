"""One answer on a user's own files."""
