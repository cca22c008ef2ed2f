_target_: twingreedy.algorithms.greedy.greedy
