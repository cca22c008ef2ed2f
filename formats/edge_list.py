"""Edge lists as text."""

import re

from ..core.errors import Source
from ..graphs.rules.edge_table import edge_table
from ..graphs.rules.listing import Listing
from ..graphs.rules.options import Options
from .delimited import text_table
from .preambles import as_described

_ATTRIBUTES = re.compile(r"(?m)[ \t,]\{(?:'.*)?\} *$")  # as NetworkX ends each line
_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]+)")


def edge_list(path: Source, text: str, options: Options) -> Listing:
    if _ATTRIBUTES.search(text, 0, 2000):
        text = _with_plain_weights(text)
    return as_described(path, edge_table(text_table(path, text, options.delimiter), options), text)


def _with_plain_weights(text: str) -> str:
    def cell(attributes: re.Match[str]) -> str:
        weight = _WEIGHT.search(attributes[0])
        return attributes[0][0] + (weight[1] if weight else "1")

    return _ATTRIBUTES.sub(cell if _WEIGHT.search(text) else "", text)
