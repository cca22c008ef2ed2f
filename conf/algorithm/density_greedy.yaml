_target_: twingreedy.algorithms.density.density_greedy
