_target_: twingreedy.pipeline.datasets.ba
n: 5000
m: 10
groups: 5
rr_sets: 1000000
seed: 0
objective: revenue
k: [20, 50, 100, 200]
