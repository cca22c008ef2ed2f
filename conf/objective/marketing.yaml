_target_: twingreedy.pipeline.problems.marketing
products: 3
constraint: seed_limit
