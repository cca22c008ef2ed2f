_target_: twingreedy.algorithms.exact.exact
time_limit: 60
