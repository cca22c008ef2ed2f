"""Work for the actors, and the order in which it is handed out."""

import math
from collections import OrderedDict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(eq=False)
class Job:
    """`function(object, argument)`. The jobs of one run on one object have one function."""

    function: Callable[[Any, Any], Any]
    shared: Any  # a reference to the object, in the store
    argument: Any
    limit: float = math.inf  # seconds, after which the actor is killed

    alone: bool = False  # after a fault, so that the next can be laid at its door
    attempts: int = 0
    node: str | None = None
    outcome: Any = None  # what the function returned, or an exception
    product: Any = None  # a reference

    @property
    def leaves_product(self) -> bool:
        """Without an object, the function gets the actor's Study. It returns its outcome and a
        product, which stays in the store."""
        return self.shared is None


class Backlog:
    """The jobs that no actor has. Those on one object keep their order."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self._queues: OrderedDict[Any, deque[Job]] = OrderedDict()
        for job in jobs:
            self._queues.setdefault(job.shared, deque()).append(job)
        self.count = len(jobs)
        self.short_of_memory: deque[Job] = deque()  # these wait for a node of their own

    def take(self, held: Any, most: int) -> list[Job]:
        """On the object that the actor holds, or else the next in turn, so that few fetch each."""
        if held not in self._queues:
            self._queues.move_to_end(held := next(iter(self._queues)))
        queue = self._queues[held]
        jobs = [queue.popleft()]
        while queue and len(jobs) < most and _go_together(jobs[0], queue[0]):
            jobs.append(queue.popleft())
        if not queue:
            del self._queues[held]
        self.count -= len(jobs)
        return jobs

    def put_back(self, jobs: Sequence[Job]) -> None:
        for job in reversed(jobs):
            self._queues.setdefault(job.shared, deque()).appendleft(job)
        self.count += len(jobs)


def _go_together(*jobs: Job) -> bool:
    return not any(job.alone or job.leaves_product for job in jobs)
