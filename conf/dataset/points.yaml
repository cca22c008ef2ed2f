_target_: twingreedy.pipeline.datasets.points
n: 5000
neighbours: 100
groups: 5
rr_sets: 1000000
seed: 0
objective: facility_location
k: [5, 10, 20, 40]
