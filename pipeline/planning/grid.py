"""From a sweep's axes to its trials."""

import hashlib
import json
import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from hydra.utils import get_object

from ...algorithms.registry import find_algorithm
from ...core.checks import whole_number
from ...core.errors import InputError
from ...formats.packing import read_bytes
from .catalog import STAND_IN, Catalog
from .config import AXES
from .identity import canonical, code_version, hash_of

Axes = Mapping[str, list[Any]]


@dataclass(frozen=True)
class Choice:
    """An entry of a config group, with one value for each of its options."""

    name: str
    target: str
    options: dict[str, Any]
    source: str  # a hash of the target's code, if it is not ours

    def build(self, *arguments: Any) -> Any:
        return get_object(self.target)(*arguments, **self.options)

    @cached_property
    def fingerprint(self) -> str:
        options = dict(self.options)
        for key in [key for key in options if key.endswith("path")]:
            if options[key] is None:
                raise InputError(f"dataset={self.name} needs dataset.{key}=FILE.")
            options[key] = hashlib.sha256(read_bytes(Path(options[key]))).hexdigest()
        for key in ("groups", "costs"):  # a file, or a node attribute
            if isinstance(options.get(key), str) and Path(options[key]).is_file():
                options[key] = hashlib.sha256(read_bytes(options[key])).hexdigest()
        return hash_of(self.name, self.target, options, self.source)


@dataclass(frozen=True)
class Trial:
    dataset: Choice
    objective: Choice
    constraint: Choice
    algorithm: Choice
    k: int
    arguments: dict[str, Any]  # only those that can change the outcome
    certify: bool = False

    @cached_property
    def columns(self) -> dict[str, Any]:
        """What a row says of its trial before it runs."""
        groups = ("dataset", "objective", "constraint", "algorithm")
        parts: dict[str, Choice] = {group: getattr(self, group) for group in groups}
        options = {f"{g}.{key}": v for g, part in parts.items() for key, v in part.options.items()}
        prints = [part.fingerprint for part in parts.values()]
        return {
            "trial_id": hash_of(prints, self.k, self.arguments, self.certify, code_version()),
            **{group: part.name for group, part in parts.items()},
            "k": self.k,
            "epsilon": self.arguments.get("epsilon"),
            "lazy": self.arguments.get("lazy", False),
            "seed": self.arguments.get("seed", 0),
            "options": json.dumps(options, sort_keys=True),
            "stand_in": self.dataset.name.endswith(STAND_IN),
            "fingerprint": self.dataset.fingerprint,
            "code_version": code_version(),
        }


def plan(axes: Axes, catalog: Catalog, certify: bool = False) -> dict[str, Trial]:
    """By id, so that an axis which an algorithm doesn't use makes no duplicates."""
    trials = (replace(trial, certify=certify) for trial in _trials(axes, catalog))
    return {trial.columns["trial_id"]: trial for trial in trials}


def _trials(axes: Axes, catalog: Catalog) -> Iterator[Trial]:
    runs = list(_runs(axes, catalog))
    for dataset, usual in _choices(catalog, "dataset", axes, {}):
        ks = _ks(dataset.name, axes, usual)
        for objective, its_usual in _choices(catalog, "objective", axes, usual):
            constraints = _choices(catalog, "constraint", axes, its_usual)
            for (constraint, _), k, (algorithm, arguments) in product(constraints, ks, runs):
                yield Trial(dataset, objective, constraint, algorithm, k, arguments)


def _runs(axes: Axes, catalog: Catalog) -> Iterator[tuple[Choice, dict[str, Any]]]:
    for choice, _ in _choices(catalog, "algorithm", axes, {}):
        algorithm = find_algorithm(get_object(choice.target))
        for epsilon, lazy, seed in product(axes["epsilon"], axes["lazy"], axes["seed"]):
            common = {"epsilon": epsilon, "lazy": lazy, "seed": seed}
            yield choice, algorithm.deciding(**{**common, **choice.options})


def _ks(dataset: str, axes: Axes, usual: Mapping[str, Any]) -> list[int]:
    given = axes.get("k", axes.get(f"k.{dataset}", usual.get("k", [])))
    if not (ks := [whole_number("k", k) for k in given]):
        raise InputError(f"The data set {dataset} has no values of k: give k=...")
    if max(ks) >= 2**63:
        raise InputError("k must be below 2^63.")
    return ks


def _choices(
    catalog: Catalog, group: str, axes: Axes, usual: Mapping[str, Any]
) -> Iterator[tuple[Choice, Any]]:
    """Each choice, with the values that its entry gives to other axes by default."""
    default = usual.get(group, "cardinality" if group == "constraint" else None)
    for name in axes.get(group) or [default]:
        if "dataset.path" not in axes and (stand_in := catalog.stand_in(group, name)):
            note = f"No files were given for {name}, so its generated stand-in runs."
            logging.getLogger("twingreedy").info(note)
            name = stand_in
        options = catalog.entry(group, name)
        target = options.pop("_target_")
        source = catalog.source_of(target)
        defaults = {axis: options.pop(axis) for axis in AXES if axis in options and axis != "seed"}
        swept = [axes.get(f"{group}.{key}", [value]) for key, value in options.items()]
        for values in product(*swept):
            chosen = dict(zip(options, map(canonical, values), strict=True))
            yield Choice(name, target, chosen, source), defaults
