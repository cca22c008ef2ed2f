"""From Hydra's config groups and sweep syntax to the settings of a sweep.

Hydra's own multirun composes every job apart, which takes longer than most trials. We compose once
per choice in a group, and expand the axes with Hydra's parser.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException

from ...core.checks import flag, number_in, whole_number
from ...core.errors import InputError, file_error, unknown_name
from .catalog import Catalog

GROUPS = ("dataset", "objective", "constraint", "algorithm")
AXES = (*GROUPS, "k", "epsilon", "lazy", "seed")
_NOT_OPTIONS = ("_target_", "objective", "constraint", "k")
_SETTINGS = ("certify", "report", "experiment", "output", "workers", "timeout", "ray.address")


def resolve(
    overrides: Sequence[str], stored: Path | None = None, config_dir: Path | None = None
) -> dict[str, Any]:
    earlier = _stored(stored) if stored else {}
    own_folder = str(config_dir.absolute()) if config_dir else earlier.get("config_dir")
    catalog = Catalog(own_folder)
    given = dict(_parse(text, catalog) for text in overrides)
    for key, values in given.items():
        if key in _SETTINGS and len(values) > 1:
            raise InputError(f"{key} takes one value, not {len(values)}.")
    settings = {key: given.pop(key)[0] for key in _SETTINGS if key in given}
    config = catalog.experiment(settings.pop("experiment", "default"))
    config.update(earlier, config_dir=own_folder)
    config["ray"]["address"] = settings.pop("ray.address", config["ray"]["address"])
    config.update(settings)
    config["output"] = str(config["output"] or f"results/{config['experiment']}")
    if config["workers"] is not None:
        config["workers"] = whole_number("workers", config["workers"], least=1)
    if config["timeout"] is not None:
        config["timeout"] = number_in("timeout", config["timeout"], "(0, inf)")
    config.update({key: flag(key, config[key]) for key in ("certify", "report")})
    axes = config["axes"] = {**config["axes"], **given}
    for key in given:
        if key not in (known := _keys_like(key, axes, catalog)):
            raise unknown_name("key", key, known or AXES)
    for key in [key for key in axes if key.endswith("path")]:
        # Absolute, so that the stored config runs from any folder.
        axes[key] = [str(Path(str(path)).expanduser().absolute()) for path in axes[key]]
    return config


def _keys_like(key: str, axes: dict[str, list[Any]], catalog: Catalog) -> set[str]:
    """The options of the chosen entries, if the key names one of a group; else the plain keys."""
    group, _, option = key.partition(".")
    if not (option and group in GROUPS):
        return {*AXES, *_SETTINGS}
    names = axes.get(group) or catalog.choices(group)
    stand_ins = filter(None, (catalog.stand_in(group, name) for name in names))
    options = {each for name in (*names, *stand_ins) for each in catalog.entry(group, name)}
    return {f"{group}.{each}" for each in options.difference(_NOT_OPTIONS)}


def _stored(path: Path) -> dict[str, Any]:
    try:
        config = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise file_error(path, f"can't be read ({error}).") from None
    axes = config.get("axes") if isinstance(config, dict) else None
    if not (isinstance(axes, dict) and all(isinstance(each, list) for each in axes.values())):
        raise file_error(path, "this is not a sweep's config.yaml, whose `axes` are lists.")
    return config


def _parse(text: str, catalog: Catalog) -> tuple[str, list[Any]]:
    try:
        override = OverridesParser.create().parse_overrides([text])[0]
        values = [
            each.text if isinstance(each, QuotedString) else each
            for each in _values(override, catalog)
        ]
    except HydraException as error:
        raise InputError(f"Can't parse {text!r}: {str(error).splitlines()[0]}") from None
    if not values or override.is_delete():
        raise InputError(f"{text!r} gives no values.")
    return override.key_or_group, values


def _values(override: Override, catalog: Catalog) -> list[Any]:
    value: Any = override.value()
    if isinstance(value, Glob) and override.key_or_group in GROUPS:
        return value.filter(catalog.choices(override.key_or_group))
    if override.is_sweep_override():
        return list(override.sweep_iterator())
    return value if isinstance(value, list) else [value]
