"""Independence systems: quotas, forests, budgets, a user's oracle, and their intersections."""
