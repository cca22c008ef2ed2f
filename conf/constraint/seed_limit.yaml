_target_: twingreedy.pipeline.problems.seed_limit
