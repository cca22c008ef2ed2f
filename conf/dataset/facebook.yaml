# McAuley and Leskovec (2012), from the SNAP collection.
_target_: twingreedy.pipeline.datasets.snap
url: https://snap.stanford.edu/data/facebook_combined.txt.gz
sha256: f41c026ed8af3cc3359f1ca5573d0605fb09ae0eefa34544b820fd8c6e2ef296
directed: false
groups: 5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [10, 20, 50, 100, 200]
