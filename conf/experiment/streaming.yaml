# @package _global_
# One pass, against algorithms that see every element again and again.
experiment: streaming
axes:
  dataset: [facebook, points, wiki_vote]
  objective.redundancy: [0]
  objective.products: [1]
  objective.subtract_costs: [false]
  constraint: [cardinality]
  k: [10, 20, 50, 100]
  lazy: [true]
  algorithm: [sample_streaming, sieve_streaming, greedy, twin_greedy_fast]
