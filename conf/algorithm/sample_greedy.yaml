_target_: twingreedy.algorithms.greedy.sample_greedy
