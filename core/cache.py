"""Where derived files are kept, and the hash of the source that they derive from."""

import hashlib
import os
from functools import cache
from importlib.resources import files
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    moved = os.environ.get("TWINGREEDY_CACHE")
    return Path(moved).expanduser().absolute() if moved else user_cache_path("twingreedy")


@cache
def source_hash(*packages: str) -> str:
    """A hash of all Python source in the named subpackages, wherever they are installed."""
    digest = hashlib.sha256()
    for package in packages:
        root = Path(str(files(f"twingreedy.{package}")))
        for path in sorted(root.rglob("*.py")):
            digest.update(path.relative_to(root).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]
