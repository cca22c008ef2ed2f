# @package _global_
# Fantom with either double greedy.
experiment: double_greedy
axes:
  dataset: [er, epinions]
  algorithm: [fantom]
  algorithm.usm: [deterministic, randomized]
  k.er: [100, 300, 500]
  k.epinions: [1000, 5000]
