_target_: twingreedy.pipeline.problems.log_det
noise: 1.0
