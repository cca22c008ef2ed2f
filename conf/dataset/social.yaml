_target_: twingreedy.pipeline.datasets.social
n: 20000
arcs: 200000
exponent: 2.3
groups: 5
rr_sets: 200000
seed: 0
objective: marketing
k: [200, 400, 600, 800, 1000]
