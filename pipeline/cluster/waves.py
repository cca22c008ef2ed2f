"""Running a sweep a few instances at a time.

A wave's instances are built, shared, run and released before the next is built, which bounds the
memory and keeps sampling from disturbing the timings.
"""

import logging
import math
from collections import deque
from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

import ray

from ...core.errors import InputError, TwinGreedyError
from ...objectives.sampling import Plan
from ..planning.trial import Trial
from .instances import Batch
from .pool import Job, Pool
from .samples import cached_sample
from .trials import Row, certify, failed, run_trial, run_trial_within
from .worker import at_home

_TRIALS_PER_ACTOR = 8  # enough in a wave to keep the actors busy
_GRACE_SECONDS = 300  # an actor keeps its own time, which leaves compiling out; this backs it up


def run_in_waves(batches: list[Batch], pool: Pool, timeout: float | None) -> Iterator[Row | None]:
    """Yields rows as they finish, and None now and then."""
    room = max(node["Resources"].get("object_store_memory", 0) for node in ray.nodes())
    for batch in batches:
        if batch.nbytes > room:
            raise InputError(
                f"{batch.trials[0].dataset.name} needs about {batch.nbytes / 1e9:.2f} GB, but the "
                f"largest object store has {room / 1e9:.2f} GB. Make it smaller, or start Ray "
                "with more --object-store-memory."
            )
    function = run_trial if timeout is None else partial(run_trial_within, timeout)
    limit = math.inf if timeout is None else timeout + _GRACE_SECONDS
    waiting, sampler = (
        deque(batches),
        partial(cached_sample, pool.study.code, partial(_sample, pool)),
    )
    while waiting:
        jobs: list[Job] = []
        held = 0.0
        while waiting and len(jobs) < _TRIALS_PER_ACTOR * pool.size:
            if jobs and held + waiting[0].nbytes > room / 2:
                break
            batch = waiting.popleft()
            try:
                shared = ray.put(batch.take_instance(sampler))
            except Exception as error:
                yield from (failed(trial, error) for trial in batch.trials)
                continue
            held += batch.nbytes
            longest_first = sorted(batch.trials, key=_rough_cost, reverse=True)
            jobs += [Job(function, shared, trial, limit) for trial in longest_first]
        bounds = {_posed(j): Job(certify, j.shared, j.argument) for j in jobs if j.argument.certify}
        if bounds:
            logging.getLogger("twingreedy").info(f"Proving {len(bounds)} upper bounds.")
        yield from (None for _ in pool.run(list(bounds.values())))
        for job in pool.run(jobs):
            yield _row(job, bounds.get(_posed(job)), pool) if job else None
        yield {}  # building the next wave may take long, so store these rows first


def _posed(job: Job) -> Hashable:
    """What trials with one upper bound have in common."""
    return job.shared, job.argument.constraint.fingerprint, job.argument.k


def _row(job: Job, bound: Job | None, pool: Pool) -> Row:
    row: Row = {"node": job.node}
    for part in filter(None, (job, bound)):
        if isinstance(part.outcome, Exception):
            row = failed(job.argument, part.outcome)
            break
        row.update(part.outcome)
    texts: Row = {
        key: at_home(row[key], pool.study.folder) for key in ("error", "traceback") if key in row
    }
    return {**row, **texts, "workers": pool.size}


def _rough_cost(trial: Trial) -> float:
    asks_everything = not trial.arguments.get("lazy") and "epsilon" not in trial.arguments
    return trial.k * (10 if asks_everything else 1) * (3 if trial.oracle == "plain" else 1)


def _sample(pool: Pool, plan: Plan) -> list[Any]:
    shared = ray.put(plan)
    jobs = [Job(type(plan).chunk, shared, index) for index in range(plan.chunks)]
    errors = [job.outcome for job in pool.run(jobs) if job and isinstance(job.outcome, Exception)]
    if errors:
        raise TwinGreedyError(f"Sampling failed: {errors[0]}")
    return [job.outcome for job in jobs]
