_target_: twingreedy.pipeline.problems.partitions
p: 2
groups: 10
