# @package _global_
# Monitoring on a Barabasi-Albert graph.
experiment: ba
axes:
  dataset: [ba]
