defaults:
  - _self_
  - experiment: default

output: null  # results/<experiment>
workers: null  # one per CPU
timeout: null  # seconds per trial
certify: false  # a proved bound on the optimum, for each instance and k
report: true  # false draws only each data set's own figure
ray:
  address: null  # start a private cluster
# Each axis is a list. Without `objective`, `constraint` or `k`, a data set uses its own;
# `k.er` gives the values of k for one data set.
axes:
  epsilon: [0.1]
  lazy: [false, true]
  oracle: [fast]
  seed: [0, 1, 2]
  algorithm: [twin_greedy, twin_greedy_fast, sample_greedy, fantom, residual_random_greedy]
