_target_: twingreedy.pipeline.problems.budget
count: 1
cap: null
has_budgets: true
