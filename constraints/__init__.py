"""Independence systems: quotas, forests, a user's oracle, and their intersections."""
