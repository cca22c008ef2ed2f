# @package _global_
experiment: smoke
report: false
axes:
  dataset: [er, social]
  dataset.n: [200]
  dataset.arcs: [1000]
  dataset.rr_sets: [5000]
  algorithm: [twin_greedy_fast, sample_greedy]
  k: [5, 10]
  seed: [0, 1]
