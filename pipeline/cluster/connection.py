"""Starting a private Ray cluster, or joining the user's."""

import logging
import os
import secrets
import site
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from ...core.cache import cache_folder
from ...core.errors import InputError

# Ray reads these on import. Its defaults listen on outside addresses and report usage.
_PRIVATE = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # loopback only, on Linux too
    "RAY_AUTH_MODE": "token",  # other users of the machine can't submit work
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}


def check_reachable(address: str) -> None:
    """Ray itself would retry for minutes."""
    if address == "auto":
        return
    try:
        parts = urlsplit(address if "://" in address else f"//{address}")
        if not (parts.hostname and parts.port):
            raise ValueError("expected HOST:PORT or auto")
        socket.create_connection((parts.hostname, parts.port), timeout=5).close()
    except (OSError, ValueError) as error:
        raise _unreachable(address, error) from None


@contextmanager
def joined(address: str) -> Iterator[None]:
    import ray

    try:
        ray.init(address=address, logging_level=logging.ERROR)
    except (ConnectionError, RuntimeError, ValueError, ray.exceptions.RayError) as error:
        raise _unreachable(address, error) from None
    try:
        yield
    finally:
        ray.shutdown()


@contextmanager
def private(workers: int | None) -> Iterator[None]:
    with private_environment():
        import ray

        others = set(psutil.Process().children(recursive=True))
        try:
            ray.init(
                address="local",
                num_cpus=workers,
                include_dashboard=False,
                logging_level=logging.ERROR,
            )
            yield
        finally:
            started = set(psutil.Process().children(recursive=True)) - others
            ray.shutdown()
            for process in started:  # Ray's agents can outlive its shutdown by seconds
                with suppress(psutil.NoSuchProcess):
                    process.kill()


@contextmanager
def private_environment() -> Iterator[None]:
    """Without a bootstrap file in HOME, Ray's head queries cloud metadata addresses."""
    with tempfile.TemporaryDirectory(prefix="twingreedy-") as home:
        Path(home, "ray_bootstrap_config.yaml").write_text("{}")
        changes = {
            **_PRIVATE,
            "RAY_AUTH_TOKEN": secrets.token_hex(32),
            "TWINGREEDY_CACHE": str(cache_folder()),
            "PYTHONUSERBASE": site.getuserbase(),
            "HOME": home,
        }
        before = {name: os.environ[name] for name in changes if name in os.environ}
        os.environ.update(changes)
        try:
            yield
        finally:
            for name in changes:
                os.environ.pop(name, None)
            os.environ.update(before)


def _unreachable(address: str, error: Exception) -> InputError:
    return InputError(f"Can't reach a Ray cluster at {address}: {error}")
