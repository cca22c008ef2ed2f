_target_: twingreedy.algorithms.residual.random_greedy
