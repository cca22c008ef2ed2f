"""Users' files: packing, decoding, tables, and a module for each format."""
