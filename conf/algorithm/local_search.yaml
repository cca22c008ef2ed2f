_target_: twingreedy.algorithms.local_search.local_search
