_target_: twingreedy.pipeline.problems.monitoring
constraint: partition
