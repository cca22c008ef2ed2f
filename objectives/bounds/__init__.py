"""Proved upper bounds on the optimum over a matroid. Each holds at whatever step it stops."""
