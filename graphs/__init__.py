"""The graph type, its readers and its generators."""
