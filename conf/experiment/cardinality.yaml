# @package _global_
# At most k nodes, and nothing else.
experiment: cardinality
axes:
  dataset: [ca_grqc, facebook, movies]
  constraint: [cardinality]
  k: [10, 30, 100, 300, 1000]
  algorithm:
    - greedy
    - guided_random_greedy
    - interlace_greedy
    - interlace_greedy_fast
    - random_greedy
    - stochastic_greedy
    - twin_greedy_fast
