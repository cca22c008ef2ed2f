_target_: twingreedy.pipeline.problems.coverage
