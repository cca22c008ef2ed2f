"""A pool of actors that follows the cluster's size and outlives the death of any of them."""

import logging
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import ray

from ...core.errors import InputError
from ..planning.identity import package_version
from ..planning.study import Study
from .worker import Worker

ATTEMPTS = 3
_TICK_SECONDS, _PATIENCE_SECONDS = 0.5, 30


@dataclass(eq=False)
class Job:
    function: Callable[[Any, Any], Any]
    shared: Any  # a reference into the object store
    argument: Any
    limit: float = math.inf  # seconds, after which the actor is killed
    attempts: int = 0
    node: str | None = None
    outcome: Any = None  # what the function returned, or an exception


@dataclass(eq=False)
class _Actor:
    handle: Any
    node: str | None = None  # None until it has started
    holds: Any = None
    job: Job | None = None
    deadline: float = math.inf


class Pool:
    def __init__(self, most: int, study: Study) -> None:
        self.most, self.study = most, study
        self.remote_class = ray.remote(num_cpus=1)(Worker)
        self.idle: list[_Actor] = []
        self.busy: dict[Any, _Actor] = {}  # by the reference to the answer that it owes
        self.size = self.failed_starts = 0
        self._grow()

    def run(self, jobs: Sequence[Job]) -> Iterator[Job | None]:
        """Yields each job as it ends, and None now and then. Jobs start in the given order, except
        that an actor keeps to the shared object that it holds."""
        queues: dict[Any, deque[Job]] = {}
        for job in jobs:
            queues.setdefault(job.shared, deque()).append(job)
        left, next_tick, note_at = len(jobs), 0.0, time.monotonic() + _PATIENCE_SECONDS
        while left:
            self._assign(queues)
            for ended in self._wait():
                if (
                    isinstance(ended.outcome, ray.exceptions.RayActorError)
                    and ended.attempts < ATTEMPTS
                ):
                    queues.setdefault(ended.shared, deque()).appendleft(ended)
                else:
                    left -= 1
                    self._assign(queues)  # the actors work while the caller does
                    yield ended
            if (now := time.monotonic()) > next_tick:
                next_tick = now + _TICK_SECONDS
                self._grow()
                if now > note_at and queues and not any(each.job for each in self.busy.values()):
                    logging.getLogger("twingreedy").info("Waiting for a free CPU in the cluster.")
                    note_at = math.inf
                yield None

    def _grow(self) -> None:
        self.size = max(1, min(self.most, int(ray.cluster_resources().get("CPU", 0))))
        while len(self.idle) + len(self.busy) < self.size:
            handle = self.remote_class.remote(self.study.files)
            self.busy[handle.introduce.remote()] = _Actor(handle)

    def _assign(self, queues: dict[Any, deque[Job]]) -> None:
        while self.idle and queues:
            actor = self.idle.pop()
            if actor.holds not in queues:
                actor.holds = next(iter(queues))
            actor.job = job = queues[actor.holds].popleft()
            if not queues[actor.holds]:
                del queues[actor.holds]
            job.attempts, job.node = job.attempts + 1, actor.node
            actor.deadline = time.monotonic() + job.limit
            self.busy[actor.handle.call.remote(job.function, [job.shared], job.argument)] = actor

    def _wait(self) -> Iterator[Job]:
        ready, _ = ray.wait(list(self.busy), timeout=_TICK_SECONDS)
        late = [answer for answer, actor in self.busy.items() if actor.deadline < time.monotonic()]
        for answer in ready or late:
            actor = self.busy.pop(answer)
            try:
                outcome = ray.get(answer) if ready else TimeoutError("the actor stopped answering")
            except ray.exceptions.RayError as error:
                outcome = error
            job, actor.job, actor.deadline = actor.job, None, math.inf
            if job is None:
                self._welcome(actor, outcome)
            if isinstance(outcome, Exception):  # it may be dead, or still be running the job
                ray.kill(actor.handle)
            else:
                self.idle.append(actor)
            if job is not None:
                job.outcome = outcome
                yield job

    def _welcome(self, actor: _Actor, outcome: Any) -> None:
        advice = "Install the driver's version of twingreedy on every node."
        if isinstance(outcome, Exception):
            self.failed_starts += 1
            if self.failed_starts >= ATTEMPTS * self.size:
                cause = str(outcome).strip().splitlines()[-1]
                raise InputError(f"Actors fail to start ({cause}). {advice}")
            return
        (version, actor.node), self.failed_starts = outcome, 0
        if version != package_version():
            raise InputError(
                f"Node {actor.node} has code {version}, not {package_version()}. {advice}"
            )
