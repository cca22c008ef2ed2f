_target_: twingreedy.pipeline.problems.cardinality
