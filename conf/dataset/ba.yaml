_target_: twingreedy.pipeline.datasets.ba
n: 10000
m: 50
groups: 5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [100, 200, 300, 400, 500]
