_target_: twingreedy.pipeline.problems.genres
cap: 10
