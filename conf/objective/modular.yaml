_target_: twingreedy.pipeline.problems.modular
