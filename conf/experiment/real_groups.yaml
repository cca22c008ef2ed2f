# @package _global_
# Monitoring by political leaning and by department.
experiment: real_groups
axes:
  dataset: [polblogs, email_eu_core]
