_target_: twingreedy.algorithms.twin.twin_greedy
