# Adamic and Glance (2005), from Mark Newman's collection.
_target_: twingreedy.pipeline.datasets.polblogs
url: https://websites.umich.edu/~mejn/netdata/polblogs.zip
sha256: bd83e3dd2397a57d2252cc212524c21fee6708663136898d4ace523224bdc632
rr_sets: 1000000
seed: 0
objective: monitoring
k: [10, 20, 50, 100, 200]
