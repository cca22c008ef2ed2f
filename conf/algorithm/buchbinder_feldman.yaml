_target_: twingreedy.algorithms.continuous.buchbinder_feldman
steps: 100
samples: 10
