"""Maximize a non-monotone submodular function under a matroid or a p-set system."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that the command line starts without NumPy or Numba.
_PUBLIC = {
    "result": ["Result"],
    "solving": ["evaluate", "maximize", "upper_bound"],
    "checking": ["Counterexample", "check"],
    "algorithms.problem": ["Problem"],
    "algorithms.registry": ["Algorithm", "algorithm"],
    "objectives.base": ["Objective"],
    "objectives.cut": ["Cut"],
    "objectives.facility_location": ["FacilityLocation"],
    "objectives.marketing": ["Marketing"],
    "objectives.revenue": ["Revenue"],
    "objectives.set_function": ["SetFunction"],
    "constraints.base": ["Constraint"],
    "constraints.counting": ["Cardinality", "Matching", "Partition"],
    "constraints.forest": ["Forest"],
    "constraints.independence": ["Independence"],
    "constraints.quotas": ["Quotas"],
    "core.errors": ["InputError", "OracleError", "TwinGreedyError", "UnsupportedError"],
    "graphs.graph": ["Graph"],
    "graphs.readers": ["read_graph"],
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = list(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
