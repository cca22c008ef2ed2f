# @package _global_
experiment: default
report: false
axes:
  dataset: [er, ba, social]
