"""Which column of an edge list is which."""

from collections import Counter
from dataclasses import dataclass

from ...core.errors import file_error
from .header import split_header
from .headings import NAMES, find_column, is_aside, is_index, named_ends, numbered_ends, plain
from .options import Options
from .table import Table, is_number

_USUAL_WIDTH = 4  # two ends, a weight and a time


@dataclass(frozen=True)
class Columns:
    body: Table  # the rows below any title and header
    header: list[str]
    width: int
    source: int
    target: int
    weight: int | None
    notes: list[str]

    @property
    def weight_name(self) -> str:
        return "" if self.weight is None else f"column {_called(self.header, self.weight)}"


def find_columns(table: Table, options: Options) -> Columns:
    header, body, notes = split_header(table, options)
    if not len(body):
        raise file_error(table.path, "there are no edges in it.")
    width = len(header) or Counter(map(len, body.head())).most_common(1)[0][0]
    asked = options.source, options.target, options.weight
    source, target, weight = (_asked_for(name, header, table) for name in asked)
    if weight is None:
        weight = find_column(header, NAMES["probability" if options.probabilities else "weight"])
    named = named_ends(header) or numbered_ends(header)
    if source is None or target is None:
        _refuse_doubtful(header, body, width)
        usual = [i for i in range(width) if not (header and width > 2 and is_aside(header[i]))]
        taken = source, target, weight
        spare = (i for i in [*(named or ()), *usual, width, width + 1] if i not in taken)
        source = next(spare) if source is None else source
        target = next(spare) if target is None else target
    if weight is None and not named_ends(header):
        weight = _weight_by_place(header, body, width, sorted((source, target)))
    if len({source, target, weight}) < 3:
        raise file_error(table.path, "name distinct columns with --source, --target and --weight.")
    if header or width > 3:
        notes.append(f"ends from columns {_called(header, source)} and {_called(header, target)}")
    if options.weighted is not False and weight is None and width - sum(map(is_index, header)) > 2:
        notes.append("no column is called weight (--weight names one)")
    weight = None if options.weighted is False else weight
    return Columns(body, header, width, source, target, weight, notes)


def _asked_for(name: str | None, header: list[str], table: Table) -> int | None:
    if name is None:
        return None
    if (found := find_column(header, [plain(str(name))])) is not None:
        return found
    if str(name).isdecimal() and int(name) > 0:
        return int(name) - 1
    raise file_error(table.path, f"there is no column {name!r} in the header {header}.")


def _weight_by_place(header: list[str], body: Table, width: int, ends: list[int]) -> int | None:
    """Without a name to go by, it follows the two ends."""
    if ends[1] != ends[0] + 1 or (third := ends[1] + 1) >= width:
        return None
    likely = not is_aside(header[third]) and body.numeric(third) if header else third == 2
    return third if likely else None


def _refuse_doubtful(header: list[str], body: Table, width: int) -> None:
    head, tail = (find_column(header, [name]) for name in ("head", "tail"))
    if head is not None and tail is not None and named_ends(header) == (tail, head) and head < tail:
        raise file_error(body.path, "arcs may run from head or from tail: give --source, --target.")
    wide = width > _USUAL_WIDTH and len(body) in (2, width - 1, width) and not named_ends(header)
    if wide and all(is_number(cell) for cells in body.head() for cell in cells[1:]):
        problem = "this looks like a matrix. Save a row for each edge, or a Matrix Market file"
        raise file_error(body.path, f"{problem}; if these are edges, give --source and --target.")


def _called(header: list[str], column: int) -> str:
    return repr(header[column]) if column < len(header) else str(column + 1)
