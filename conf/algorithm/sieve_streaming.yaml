_target_: twingreedy.algorithms.streaming.sieve_streaming
