_target_: twingreedy.pipeline.datasets.er
n: 3000
p: 0.5
groups: 5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [100, 200, 300, 400, 500]
