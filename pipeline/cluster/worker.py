"""The actor. It needs nothing from its node but this package: all else comes from the driver."""

import re
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import ray

from ..planning.identity import package_version

_PREFIX = "twingreedy-study-"


def at_home(text: str, study: Path | None) -> str:
    """With the paths of a worker's copy of the study turned into the user's own."""
    return re.sub(rf"""[^\s"'(]*{_PREFIX}\w+""", lambda _: str(study), text) if study else text


class Worker:
    def __init__(self, study_files: Mapping[str, bytes]) -> None:
        self.held: tuple[Any, Any] = None, None
        if study_files:
            self.folder = tempfile.TemporaryDirectory(prefix=_PREFIX)
            for name, source in study_files.items():
                (path := Path(self.folder.name, name)).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(source)
            sys.path.insert(0, self.folder.name)

    def introduce(self) -> tuple[str, str]:
        return package_version(), ray.get_runtime_context().get_node_id()[:8]

    def call(self, function: Callable[..., Any], shared: list[Any], argument: Any) -> Any:
        """The reference comes in a list, or Ray would unpack it again for every call. Its arrays
        are views of the object store."""
        if self.held[0] != shared[0]:
            self.held = None, None  # let go before fetching the next
            self.held = shared[0], ray.get(shared[0])
        return function(self.held[1], argument)
