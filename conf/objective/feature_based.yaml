_target_: twingreedy.pipeline.problems.feature_based
concave: sqrt
