# @package _global_
# Every algorithm against the optimum, on instances small enough to solve.
experiment: table1
axes:
  dataset: [er, social]
  dataset.n: [30]
  dataset.arcs: [100]
  dataset.rr_sets: [500]
  constraint: [cardinality]
  k: [3, 6, 12]
  lazy: [false]
  algorithm:
    - auto
    - buchbinder_feldman
    - exact
    - fantom
    - greedy
    - interlace_greedy
    - local_search
    - random
    - random_multi_greedy
    - repeated_greedy
    - residual_random_greedy
    - sample_greedy
    - simultaneous_greedy
    - simultaneous_greedy_fast
    - twin_greedy
    - twin_greedy_fast
