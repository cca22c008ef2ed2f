# @package _global_
# The grid of the paper's Figure 2, under the authors' oracle and under ours.
experiment: paper
axes:
  dataset: [er, flixster, epinions]
  oracle: [plain, fast]
  k.er: [50, 100, 150, 200, 250, 300, 350, 400, 450, 500]
