_target_: twingreedy.pipeline.problems.log_det
metric: cosine
noise: 1.0
