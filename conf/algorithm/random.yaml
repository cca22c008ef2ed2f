_target_: twingreedy.algorithms.greedy.random
