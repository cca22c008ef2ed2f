# @package _global_
experiment: default
axes:
  dataset: [er, ba, social]
