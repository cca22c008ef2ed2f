"""Hashes of what decides a trial's result."""

import hashlib
import json
from functools import cache
from typing import Any

from ...core.code.reach import PACKAGE, Code, our_code, version_of

_RUNNER = "twingreedy.pipeline.cluster.trials"


def hash_of(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def canonical(value: Any) -> Any:
    """1 and 1.0 are one value."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


class CodeVersions:
    """Of the code that trials reach. A change to anything else makes no row stale."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self.digests: dict[str, dict[str, str]] = {}  # by version: a hash of each of its modules
        self._versions: dict[tuple[str, ...], str] = {}

    def of(self, *targets: str) -> str:
        if targets not in self._versions:
            reached = self.code.reached([_RUNNER, *targets])
            self._versions[targets] = version = version_of(reached)
            self.digests[version] = reached
        return self._versions[targets]


@cache
def package_version() -> str:
    """Of all our code that any trial may reach, which driver and workers must agree on."""
    return version_of(our_code().reached([PACKAGE, _RUNNER]))
