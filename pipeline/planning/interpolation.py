"""`${...}` in entries and axes, resolved for each trial once all overrides are in."""

import re
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...core.errors import InputError
from .catalog import AXES

_MENTION = re.compile(r"\$\{(?:\s*\.*(\w+)(?=[.\[}\s])|[\w.]*select:\s*\.*(\w+))")


def is_open(value: Any) -> bool:
    """Whether it is still to be filled in."""
    return "${" in (text := repr(value)) or "'???'" in text


def axes_in(value: Any) -> set[str]:
    """The axes that its interpolations refer to."""
    return {name for names in _MENTION.findall(repr(value)) for name in names if name in AXES}


@contextmanager
def resolving(what: str) -> Iterator[None]:
    try:
        yield
    except OmegaConfBaseException as error:
        key = getattr(error, "full_key", None)
        cause = str(error).splitlines()[0]
        raise InputError(f"Can't resolve {key or what}: {cause}") from None


class Scope:
    """A sweep's config, with the axes set to the values of one trial after another."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self._root = OmegaConf.create(dict(config))
        self._held: dict[str, Any] = {}
        self._known: dict[Hashable, Any] = {}

    def resolved(self, key: str, values: Mapping[str, Any]) -> Any:
        """`values[key]`, among the others. OmegaConf is slow, so it is asked only what is new."""
        needed = [key]
        for name in needed:  # which grows
            needed += sorted(axes_in(values[name]).intersection(values).difference(needed))
        if (question := repr([(name, values[name]) for name in needed])) not in self._known:
            with resolving(key):
                for name in self._held.keys() - values.keys():
                    del self._root[name], self._held[name]
                for name in needed:
                    if repr(self._held.get(name, ...)) != repr(values[name]):
                        self._root[name] = self._held[name] = values[name]
                self._known[question] = plain(self._root[key])
        return self._known[question]


def plain(node: Any) -> Any:
    if OmegaConf.is_config(node):
        return OmegaConf.to_container(node, resolve=True, throw_on_missing=True)
    return node
