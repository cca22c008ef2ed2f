"""Joining a cluster that the user names, which is used as it is."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from ...core.errors import InputError
from .connection import environment

_PATIENCE_SECONDS, _TRIES = 10, 5


def check_address(address: str) -> None:
    """Ray itself would retry for minutes, or end the process."""
    if address == "auto":
        return
    try:
        parts = urlsplit(address if "://" in address else f"//{address}")
        host, port = parts.hostname, parts.port
    except ValueError as error:
        raise _unreachable(address, error) from None
    if parts.scheme in ("http", "https"):
        raise _is_dashboard(address, host)
    if not (host and port):
        raise _unreachable(address, "expected HOST:PORT, ray://HOST:PORT or auto")
    try:
        line = socket.create_connection((host, port), timeout=_PATIENCE_SECONDS)
    except OSError as error:
        raise _unreachable(address, error) from None
    with line, suppress(OSError):
        line.sendall(b"HEAD / HTTP/1.0\r\n\r\n")
        if line.recv(5) == b"HTTP/":  # Ray's other ports speak gRPC
            raise _is_dashboard(f"http://{parts.netloc}", host)
    if not parts.scheme:
        _check_on_a_node(address, host)


@contextmanager
def joined(address: str) -> Iterator[None]:
    import ray

    # Ray reads `auto` as RAY_ADDRESS, which may be there for `ray job submit`.
    names_dashboard = os.environ.get("RAY_ADDRESS", "").startswith(("http://", "https://"))
    try:
        with environment({"RAY_ADDRESS": ""} if names_dashboard else {}):
            _connect(address)
    except (ConnectionError, RuntimeError, ValueError, ray.exceptions.RayError) as error:
        raise _unreachable(address, error) from None
    try:
        yield
    finally:
        ray.shutdown()


def is_temporary(path: Path) -> bool:
    """Whether it lies in the copy of a job's `--working-dir`, which Ray deletes."""
    return "/runtime_resources/working_dir_files/" in path.resolve().as_posix()


def _connect(address: str) -> None:
    """The server that Ray forks for each client now and then dies at birth, of a race in gRPC."""
    import ray

    for left in reversed(range(_TRIES)):
        try:
            ray.init(address=address, logging_level=logging.ERROR)
            return
        except ConnectionAbortedError:
            if not left:
                raise
            ray.shutdown()


def _check_on_a_node(address: str, host: str) -> None:
    """A driver works through a socket on its own machine. `ray.nodes` needs such a driver."""
    import ray

    try:
        head = ray._raylet.GcsClient(address=address)
        nodes = head.get_all_node_info(timeout=_PATIENCE_SECONDS).values()
    except ray.exceptions.AuthenticationError as error:
        raise _unreachable(address, error) from None
    except ray.exceptions.RayError:
        raise InputError(f"No Ray head answers at {address}. {_ways_in(host)}") from None
    sockets = [node.raylet_socket_name for node in nodes if node.state == node.ALIVE]
    if not any(name.startswith("tcp://") or os.path.exists(name) for name in sockets):
        raise InputError(
            f"This machine is no node of the Ray cluster at {address}. Make it one with "
            f"`ray start --address {address} --num-cpus 0`. {_ways_in(host)}"
        )


def _is_dashboard(address: str, host: str | None) -> InputError:
    return InputError(
        f"{address} is the address of a Ray dashboard, which only takes jobs. "
        f"{_ways_in(host, address)} Set ray.address=local for a private cluster on this machine."
    )


def _ways_in(host: str | None, dashboard: str | None = None) -> str:
    return (
        f"From any machine, use ray.address=ray://{host}:10001, or `ray job submit --address "
        f"{dashboard or f'http://{host}:8265'} -- twingreedy sweep ray.address=auto ...`."
    )


def _unreachable(address: str, cause: object) -> InputError:
    return InputError(f"Can't reach a Ray cluster at {address}: {cause}")
