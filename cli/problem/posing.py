"""From flags to an objective and a constraint."""

import logging
from argparse import Namespace
from dataclasses import fields
from typing import Any

from ...constraints.counting import Cardinality, Partition
from ...core.errors import InputError, file_error
from ...formats.node_tables import NodeTable, read_caps, read_costs, read_groups
from ...formats.reading import Reading, read
from ...graphs.rules.options import Options, options_of
from ...objectives.cut import Cut
from ...objectives.marketing import Marketing

_OWN_FLAGS = {
    "monitoring": ("groups", "caps"),
    "marketing": ("products", "costs", "rr_sets", "probability"),
}


def reading_of(args: Namespace, **changes: Any) -> Reading:
    given = {
        field.name: getattr(args, field.name) for field in fields(Options) if field.name in args
    }
    return read(args.graph, options_of(**{**given, **changes}))


def pose(args: Namespace) -> tuple[Any, Any]:
    for problem, flags in _OWN_FLAGS.items():
        for name in flags:
            if problem != args.problem and getattr(args, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} is for {problem} only.")
    for what in ("group", "cap", "cost"):
        if getattr(args, f"{what}_column") is not None and getattr(args, f"{what}s") is None:
            raise InputError(f"--{what}-column names a column of --{what}s.")
    return _monitoring(args) if args.problem == "monitoring" else _marketing(args)


def _table(args: Namespace, what: str) -> NodeTable:
    where, column = getattr(args, f"{what}s"), getattr(args, f"{what}_column")
    return NodeTable(where, column, args.node_column, args.encoding)


def _monitoring(args: Namespace) -> tuple[Any, Any]:
    if args.caps is not None and (args.groups is None or args.k is not None):
        raise InputError("--caps goes with --groups, in place of -k.")
    if args.groups is not None and args.caps is None and args.k is None:
        raise InputError("--groups needs -k or --caps.")
    graph = reading_of(args).graph
    if args.groups is None:
        return Cut(graph), Cardinality(graph.n if args.k is None else args.k)
    groups = read_groups(graph, _table(args, "group"))
    caps = args.k if args.caps is None else read_caps(graph, groups, _table(args, "cap"))
    return Cut(graph), Partition(groups, caps)


def _marketing(args: Namespace) -> tuple[Any, Any]:
    from_file = args.probability == "file"
    try:
        chances = None if args.probability in (None, "cascade", "file") else float(args.probability)
    except ValueError:
        raise InputError("--probability must be cascade, file, or a number.") from None
    if from_file and args.weighted is False:
        raise InputError("--probability file needs the weights that --unweighted ignores.")
    if args.weight is not None and not from_file:
        raise InputError("Marketing uses --weight only with --probability file.")
    reading = reading_of(args, probabilities=from_file, weighted=from_file)
    if reading.direction_assumed:
        raise file_error(
            args.graph, "direction decides the answer: give --directed or --undirected."
        )
    if reading.weight_name and args.probability is None:
        logging.getLogger("twingreedy").info(
            f"Probabilities are 1 / in-degree: `--probability file` takes them from "
            f"{reading.weight_name}."
        )
    graph = reading.graph
    sizes = {
        name: size for name in ("products", "rr_sets") if (size := getattr(args, name)) is not None
    }
    costs = None if args.costs is None else read_costs(graph, _table(args, "cost"))
    probabilities = graph.weights if from_file else chances
    objective = Marketing(graph, costs=costs, seed=args.seed, probabilities=probabilities, **sizes)
    return objective, objective.seed_limit(graph.n if args.k is None else args.k)
