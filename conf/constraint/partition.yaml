_target_: twingreedy.pipeline.problems.partition
