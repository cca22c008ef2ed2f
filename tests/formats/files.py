"""What the tests of readers share."""

import io

import openpyxl

import twingreedy as tg


def read(folder, data, name="edges", **options):
    (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return tg.read_graph(folder / name, **options)


def listed(graph):
    """Its arcs by name; an undirected edge gives two."""
    arcs, names = graph.to_scipy().tocoo(), graph.labels
    return {(names[u], names[v], w) for u, v, w in zip(*arcs.coords, arcs.data, strict=True)}


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return written(book.save)
