# Leskovec, Kleinberg and Faloutsos (2007), from the SNAP collection.
_target_: twingreedy.pipeline.datasets.snap
url: https://snap.stanford.edu/data/ca-GrQc.txt.gz
sha256: db1eade81b60f5ff92b1e2160f51a27efd0c8ff4fc04ae77c4ed11817420b2b1
directed: false
groups: 5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [10, 20, 50, 100, 200]
