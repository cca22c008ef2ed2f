_target_: twingreedy.pipeline.problems.revenue
exponent: 0.5
constraint: partition
