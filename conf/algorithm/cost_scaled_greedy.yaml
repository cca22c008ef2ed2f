_target_: twingreedy.algorithms.profit.cost_scaled_greedy
