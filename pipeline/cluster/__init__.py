"""Running trials on Ray. Import `pool` and `waves` only inside a context of `connection`."""
