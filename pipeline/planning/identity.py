"""Hashes of what decides a trial's result."""

import hashlib
import json
from functools import cache
from importlib.resources import files
from typing import Any

from ...core.cache import source_hash
from ...core.jit import KERNEL_PACKAGES

_COMPUTING = (
    "api/solving",
    "pipeline/datasets",
    "pipeline/problems",
    "pipeline/cluster/instances",
    "pipeline/cluster/trials",
)


def hash_of(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def canonical(value: Any) -> Any:
    """1 and 1.0 are one value."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


@cache
def code_version() -> str:
    """Of the code that computes rows. A change to reports or scheduling makes no row stale."""
    root = files("twingreedy")
    sources = [(root / f"{name}.py").read_text("utf-8") for name in _COMPUTING]
    return hash_of(source_hash(*KERNEL_PACKAGES), sources)
