"""The graph type, the rules that build it, and its generators."""
