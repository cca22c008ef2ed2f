"""The actor. It needs nothing from its node but this package: all else comes from the driver."""

import os
import re
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import ray

from ...core.errors import TwinGreedyError
from ..planning.identity import package_version
from ..planning.study import Study
from .connection import SCRATCH

TURN_SECONDS = 0.25
_PREFIX = "twingreedy-study-"

Turn = tuple[list[Any], float]  # the outcomes of the first jobs, and the seconds that they took


def at_home(text: str, study: Path | None) -> str:
    """With the paths of a worker's copy of the study turned into the user's own."""
    return re.sub(rf"""[^\s"'(]*{_PREFIX}\w+""", lambda _: str(study), text) if study else text


class ObjectGone(TwinGreedyError):
    """The shared object was on a node that has left."""


class Worker:
    def __init__(self, study_files: Mapping[str, bytes]) -> None:
        self.held: tuple[Any, Any] = None, None
        scratch = os.environ.get(SCRATCH)
        self.folder = tempfile.TemporaryDirectory("", _PREFIX, scratch) if study_files else None
        if self.folder:
            for name, source in study_files.items():
                (path := Path(self.folder.name, name)).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(source)
            sys.path.insert(0, self.folder.name)
        self.study = Study(Path(self.folder.name) if self.folder else None)

    def introduce(self) -> tuple[str, str]:
        return package_version(), ray.get_runtime_context().get_node_id()[:8]

    def call(self, function: Callable[..., Any], shared: list[Any], arguments: list[Any]) -> Turn:
        """On as many arguments as start within a turn. The reference comes in a list, or Ray would
        unpack it again for every call. Its arrays are views of the object store."""
        if self.held[0] != shared[0]:
            self.held = None, None  # let go before fetching the next
            try:
                self.held = shared[0], ray.get(shared[0])
            except ray.exceptions.ObjectLostError:
                return [ObjectGone("its instance was lost with a node")] * len(arguments), 0
        start, outcomes = time.monotonic(), []
        for argument in arguments:
            outcomes.append(outcome := function(self.held[1], argument))
            if isinstance(outcome, TimeoutError) or time.monotonic() - start > TURN_SECONDS:
                break
        return outcomes, time.monotonic() - start

    @ray.method(num_returns=2)
    def make(self, function: Callable[..., Any], argument: Any) -> tuple[Turn, Any]:
        """The product is returned, as one that we put in the store would die with us."""
        self.held = None, None
        outcome, product = function(self.study, argument)
        return ([outcome], TURN_SECONDS), product
