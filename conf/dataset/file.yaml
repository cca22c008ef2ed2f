_target_: twingreedy.pipeline.datasets.file
path: null
directed: null
weighted: null
rr_sets: 1000000
seed: 0
objective: monitoring
k: [10, 20, 50, 100]
