"""From Hydra's config groups and sweep syntax to the settings of a sweep.

Hydra's own multirun composes every job apart, which takes longer than most trials. We compose once
per choice in a group, and expand the axes with Hydra's parser.
"""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import yaml
from hydra import compose, initialize_config_module
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException
from omegaconf import OmegaConf

from twingreedy.core.checks import flag, whole_number
from twingreedy.core.errors import InputError, file_error, unknown_name

GROUPS = ("dataset", "objective", "constraint", "algorithm")
AXES = (*GROUPS, "k", "epsilon", "lazy", "seed")
_NOT_OPTIONS = ("_target_", "objective", "constraint", "k")
_SETTINGS = ("report", "experiment", "output", "workers", "ray.address")


def resolve(overrides: Sequence[str], stored: Path | None = None) -> dict[str, Any]:
    given = dict(map(_parse, overrides))
    for key, values in given.items():
        if key in _SETTINGS and len(values) > 1:
            raise InputError(f"{key} takes one value, not {len(values)}.")
    settings = {key: given.pop(key)[0] for key in _SETTINGS if key in given}
    experiment = _known("experiment", settings.pop("experiment", "default"))
    config = _compose("config", f"experiment={experiment}")
    if stored:
        config.update(_stored(stored))
    config["ray"]["address"] = settings.pop("ray.address", config["ray"]["address"])
    config.update(settings)
    config["output"] = str(config["output"] or f"results/{config['experiment']}")
    if config["workers"] is not None:
        config["workers"] = whole_number("workers", config["workers"], least=1)
    config["report"] = flag("report", config["report"])
    axes = config["axes"] = {**config["axes"], **given}
    for key in given:
        group, _, option = key.partition(".")
        if option and group in GROUPS:
            names = [*(axes.get(group) or choices(group))]
            names += [f"{name}_stand_in" for name in names if f"{name}_stand_in" in choices(group)]
            known = {f"{group}.{each}" for name in names for each in entry(group, name)}
            known = {each for each in known if each.split(".")[1] not in _NOT_OPTIONS}
        else:
            known = {*AXES, *_SETTINGS}
        if key not in known:
            raise unknown_name("key", key, known or AXES)
    for key in [key for key in axes if key.endswith("path")]:
        # Absolute, so that the stored config runs from any folder.
        axes[key] = [str(Path(str(path)).expanduser().absolute()) for path in axes[key]]
    return config


def choices(group: str) -> list[str]:
    return sorted(Path(each.name).stem for each in (files("twingreedy.conf") / group).iterdir())


def entry(group: str, name: Any) -> dict[str, Any]:
    return dict(_entry(group, _known(group, name)))


@cache
def _entry(group: str, name: str) -> dict[str, Any]:
    return _compose(f"{group}/{name}")[group]


def _known(group: str, name: Any) -> str:
    if name not in choices(group):
        raise unknown_name(group, name, choices(group))
    return name


def _compose(name: str, *overrides: str) -> Any:
    with initialize_config_module("twingreedy.conf", version_base="1.3"):
        return OmegaConf.to_container(compose(name, list(overrides)), resolve=True)


def _stored(path: Path) -> dict[str, Any]:
    try:
        config = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise file_error(path, f"can't be read ({error}).") from None
    axes = config.get("axes") if isinstance(config, dict) else None
    if not (isinstance(axes, dict) and all(isinstance(each, list) for each in axes.values())):
        raise file_error(path, "this is not a sweep's config.yaml, whose `axes` are lists.")
    return config


def _parse(text: str) -> tuple[str, list[Any]]:
    try:
        override = OverridesParser.create().parse_overrides([text])[0]
        values = [
            each.text if isinstance(each, QuotedString) else each for each in _values(override)
        ]
    except HydraException as error:
        raise InputError(f"Can't parse {text!r}: {str(error).splitlines()[0]}") from None
    if not values or override.is_delete():
        raise InputError(f"{text!r} gives no values.")
    return override.key_or_group, values


def _values(override: Override) -> list[Any]:
    value: Any = override.value()
    if isinstance(value, Glob) and override.key_or_group in GROUPS:
        return value.filter(choices(override.key_or_group))
    if override.is_sweep_override():
        return list(override.sweep_iterator())
    return value if isinstance(value, list) else [value]
