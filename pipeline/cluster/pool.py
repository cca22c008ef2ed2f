"""Running jobs on as many actors as they need, outliving the death of any of them.

Short jobs go out several at a time. If their actor dies, nobody knows which had started, so none
uses an attempt, and each goes alone from then on. A lone job is sent only once its actor has
answered, since the idle actors of a node that has gone fail whatever they are given.
"""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from typing import Any

import ray
from ray.exceptions import OutOfMemoryError, RayActorError, RayError

from ...core.errors import TwinGreedyError
from ..planning.study import Study
from .actors import Actor, Actors
from .jobs import Backlog, Job
from .worker import TURN_SECONDS

ATTEMPTS = 3
_TICK_SECONDS, _PATIENCE_SECONDS = 0.5, 30
_MOST_AT_ONCE = 128
_LEAST_TURNS = 4  # for each actor, so that they finish together


class ActorLost(TwinGreedyError):
    """A job has used up its attempts."""


class Pool:
    def __init__(self, most: int, study: Study, expected: int = 0) -> None:
        self.study, self._actors = study, Actors(most, study)
        self.expected = expected  # the trials to come, for which actors are kept between runs
        self._backlog = Backlog([])
        self._actors.resize(expected)

    @property
    def size(self) -> int:
        return self._actors.size

    def run(self, jobs: Sequence[Job]) -> Iterator[Job | None]:
        """Yields each job as it ends, and None now and then."""
        self._backlog, left = Backlog(jobs), len(jobs)
        next_tick, note_at = 0.0, time.monotonic() + _PATIENCE_SECONDS
        while left:
            if (now := time.monotonic()) > next_tick:
                next_tick = now + _TICK_SECONDS
                self._actors.resize(max(left, self.expected))
                if now > note_at and not any(each.node for each in self._actors.busy.values()):
                    logging.getLogger("twingreedy").info("Waiting for a free CPU in the cluster.")
                    note_at = math.inf
                yield None
            self._assign()
            ended = [job for actor, answer in self._answers() for job in self._hear(actor, answer)]
            self._assign()  # the actors work while the caller does
            left -= len(ended)
            yield from ended

    def finish(self, jobs: Sequence[Job]) -> None:
        for _ in self.run(jobs):
            pass

    def _assign(self) -> None:
        idle, backlog = self._actors.idle, self._backlog
        while idle and backlog.count:
            actor = idle.pop()
            share = backlog.count // (_LEAST_TURNS * self.size)
            self._give(actor, backlog.take(actor.holds, min(actor.pace, share)))
        for actor in list(idle) if backlog.short_of_memory else ():
            taken = (other.node == actor.node for other in self._actors.busy.values())
            if backlog.short_of_memory and not any(taken):
                idle.remove(actor)
                self._give(actor, [backlog.short_of_memory.popleft()])

    def _give(self, actor: Actor, jobs: list[Job]) -> None:
        actor.jobs, actor.holds, actor.has_begun = jobs, jobs[0].shared, False
        actor.deadline = time.monotonic() + TURN_SECONDS + jobs[0].limit
        if len(jobs) > 1:
            self._begin(actor)
        else:
            self._actors.busy[actor.handle.introduce.remote()] = actor

    def _begin(self, actor: Actor) -> None:
        first, actor.has_begun = actor.jobs[0], True
        if first.leaves_product:
            answer, first.product = actor.handle.make.remote(first.function, first.argument)
        else:
            arguments = [job.argument for job in actor.jobs]
            answer = actor.handle.call.remote(first.function, [first.shared], arguments)
        self._actors.busy[answer] = actor

    def _answers(self) -> Iterator[tuple[Actor, Any]]:
        busy = self._actors.busy
        ready, rest = ray.wait(list(busy), timeout=_TICK_SECONDS) if busy else ([], [])
        if ready and len(rest) > 8:  # a wait costs by the actor, so take all that it can give
            ready += ray.wait(rest, num_returns=len(rest), timeout=0)[0]
        for reference in ready:
            try:
                answer = ray.get(reference)
            except RayError as error:
                answer = error
            yield busy.pop(reference), answer
        now = time.monotonic()
        for reference in [each for each in rest if each in busy and busy[each].deadline < now]:
            if not ray.wait([reference], timeout=0)[0]:
                yield busy.pop(reference), TimeoutError("the actor stopped answering")

    def _hear(self, actor: Actor, answer: Any) -> list[Job]:
        """The jobs that have ended."""
        if actor.node is None:
            self._actors.welcome(actor, answer)
            return []
        if isinstance(answer, Exception):
            ray.kill(actor.handle)  # it may be dead, or still be running the job
            return self._after_fault(actor, answer)
        if not actor.has_begun:
            self._begin(actor)
            return []
        outcomes, seconds = answer
        for job, outcome in zip(actor.jobs, outcomes, strict=False):
            job.outcome, job.node = outcome, actor.node
        self._backlog.put_back(actor.jobs[len(outcomes) :])
        fitting = len(outcomes) * TURN_SECONDS / max(seconds, 1e-6)
        actor.pace = int(max(1, min(fitting, 2 * actor.pace, _MOST_AT_ONCE)))
        if isinstance(outcomes[-1], TimeoutError):
            ray.kill(actor.handle)
        else:
            self._actors.idle.append(actor)
        return actor.jobs[: len(outcomes)]

    def _after_fault(self, actor: Actor, error: Exception) -> list[Job]:
        job, *others = actor.jobs
        for each in actor.jobs:
            each.alone = True
        if others or not actor.has_begun:
            self._backlog.put_back(actor.jobs)
            return []
        job.attempts, job.node = job.attempts + 1, actor.node
        if not isinstance(error, RayActorError | OutOfMemoryError):
            job.outcome = error
        elif job.attempts >= ATTEMPTS:
            job.outcome = _given_up(error)
        elif isinstance(error, OutOfMemoryError):
            self._backlog.short_of_memory.append(job)
        else:
            self._backlog.put_back([job])
        return [] if job.outcome is None else [job]


def _given_up(error: Exception) -> ActorLost:
    """Ray's own account runs to pages, and is left to the traceback."""
    if isinstance(error, OutOfMemoryError):
        last = "Ray killed it, as its node ran out of memory"
    else:
        last = "its process or its node died"
    lost = ActorLost(f"none of {ATTEMPTS} attempts ended; in the last, {last}")
    lost.__cause__ = error
    return lost
