_target_: twingreedy.algorithms.repeated.fantom
usm: deterministic
