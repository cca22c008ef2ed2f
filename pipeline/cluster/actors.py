"""Starting and ending actors. One that waits for a CPU is what makes an autoscaler add a node,
and unlike `request_resources` that demand ends with the driver."""

import math
from dataclasses import dataclass, field
from typing import Any

import ray
from ray.exceptions import OutOfMemoryError, RayTaskError

from ...core.errors import InputError
from ..planning.identity import package_version
from ..planning.study import Study
from .jobs import Job
from .worker import Worker

_MOST_WAITING = 64  # for a CPU; or as many as there are CPUs, so a large cluster can double
_ROUNDS = 3
_ADVICE = "Install the driver's version of twingreedy on every node."


@dataclass(eq=False)
class Actor:
    handle: Any
    round: int
    node: str | None = None  # None until it has started
    holds: Any = None
    pace: int = 1  # how many jobs it is given at once
    jobs: list[Job] = field(default_factory=list)
    has_begun: bool = False
    deadline: float = math.inf


class Actors:
    def __init__(self, most: int, study: Study) -> None:
        self.most, self._files = most, ray.put(study.files)
        self._remote_class = ray.remote(num_cpus=1)(Worker)
        self.idle: list[Actor] = []
        self.busy: dict[Any, Actor] = {}  # by the reference to the answer that it owes
        self.size = 1  # how many the cluster has room for
        # A node that leaves takes many unstarted actors with it, so failures count by the round:
        # one begins when an actor that was made in the last has failed to start.
        self._round = self._last_good_round = self._cpus = 0

    def resize(self, needed: int) -> None:
        cpus = int(ray.cluster_resources().get("CPU", 0))
        self.size = max(1, min(self.most, cpus))
        if cpus != self._cpus:
            self._cpus, self._last_good_round = cpus, self._round
        wanted = min(self.most, needed, cpus + max(cpus, _MOST_WAITING))
        for _ in range(wanted - len(self)):
            handle = self._remote_class.remote(self._files)
            self.busy[handle.introduce.remote()] = Actor(handle, self._round)
        unstarted = [answer for answer, actor in self.busy.items() if actor.node is None]
        while len(self) > wanted and (unstarted or self.idle):
            ray.kill((self.busy.pop(unstarted.pop()) if unstarted else self.idle.pop()).handle)

    def welcome(self, actor: Actor, answer: Any) -> None:
        if isinstance(answer, Exception):
            ray.kill(actor.handle)
            raised = isinstance(answer, RayTaskError) or getattr(answer, "actor_init_failed", False)
            self._round = self._round + 1 if raised else max(self._round, actor.round + 1)
            if self._round >= self._last_good_round + _ROUNDS:
                raise InputError(f"Actors fail to start: {_cause(answer)}")
            return
        (version, actor.node), self._last_good_round = answer, self._round
        if version != package_version():
            raise InputError(
                f"Node {actor.node} has code {version}, not {package_version()}. {_ADVICE}"
            )
        self.idle.append(actor)

    def __len__(self) -> int:
        return len(self.idle) + len(self.busy)


def _cause(error: Exception) -> str:
    if isinstance(error, OutOfMemoryError):
        return "their node is out of memory. Lower `workers`."
    return f"{str(error).strip().splitlines()[-1].rstrip('.')}. {_ADVICE}"
