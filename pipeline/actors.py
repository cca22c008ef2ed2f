"""A pool of Ray actors that run trials on instances in the object store.

This imports Ray, so import it only inside one of the contexts of `cluster`.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any

import ray

from twingreedy.core.errors import InputError
from twingreedy.pipeline.grid import Trial, code_version
from twingreedy.pipeline.instances import Instance
from twingreedy.pipeline.trials import Row, failed, run_trial


class Worker:
    def version(self) -> str:
        return code_version()

    def run(self, instance: Instance, trial: Trial) -> Row:
        """Ray hands over the instance's arrays as views of shared memory."""
        return run_trial(instance, trial)


def run_on_actors(
    batches: list[tuple[Instance, list[Trial]]], workers: int | None
) -> Iterator[Row]:
    """Yields rows as they finish. It empties `batches`, to leave the object store's copy alone."""
    cpus = int(ray.cluster_resources().get("CPU", 0))
    if cpus == 0:
        raise InputError("The Ray cluster has no CPUs.")
    actor = ray.remote(num_cpus=1)(Worker)
    size = min(workers or cpus, cpus, sum(len(trials) for _, trials in batches))
    idle = [actor.remote() for _ in range(size)]
    waiting: deque[tuple[Any, Trial]] = deque()
    while batches:
        shared, trials = ray.put(batches[0][0]), batches.pop(0)[1]
        waiting.extend((shared, trial) for trial in sorted(trials, key=lambda trial: -trial.k))
    try:
        same_code = set(ray.get([worker.version.remote() for worker in idle])) == {code_version()}
    except ray.exceptions.RayError:
        same_code = False
    if not same_code:
        raise InputError("Install this same version of twingreedy on every node of the cluster.")

    running: dict[Any, tuple[Any, Trial]] = {}
    while waiting or running:
        while waiting and idle:
            worker, (shared, trial) = idle.pop(), waiting.popleft()
            running[worker.run.remote(shared, trial)] = worker, trial
        [done], _ = ray.wait(list(running))
        worker, trial = running.pop(done)
        try:
            row = ray.get(done)
        except ray.exceptions.RayError as error:
            ray.kill(worker)
            row, worker = failed(trial, error), actor.remote()
        idle.append(worker)
        yield {**row, "workers": size}
