# @package _global_
# The grid of the paper's Figure 2.
experiment: paper
axes:
  dataset: [er, flixster, epinions]
  k.er: [50, 100, 150, 200, 250, 300, 350, 400, 450, 500]
