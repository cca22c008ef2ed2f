_target_: twingreedy.algorithms.auto.auto
effort: 1.0
