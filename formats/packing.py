"""A file's bytes, whatever it is packed in."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any

from ..core.errors import InputError, Source, file_error

MOST_UNPACKED = 2**31
_COMPRESSIONS: dict[bytes, Any] = {b"\x1f\x8b": gzip, rb"BZh\d1AY&SY": bz2, b"\xfd7zXZ": lzma}
_DAMAGE = (EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


def read_bytes(path: Source) -> bytes:
    return unpack(path)[1]


def unpack(path: Source) -> tuple[str, bytes]:
    """The name and the content of the file inside any packing. "-" is standard input."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"Expected the path of a file, not a {type(path).__name__}.")
    name = re.sub(r"\.(gz|bz2|xz)$", "", Path(path).name)
    try:
        content = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        for sign, compression in _COMPRESSIONS.items():
            if re.match(sign, content):
                content = _limited(path, compression.open(io.BytesIO(content)))
        if content.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                name = _only_data(path, archive.namelist())
                _check_size(path, archive.getinfo(name).file_size)
                content = _limited(path, archive.open(name))
        elif content[257:263] in (b"ustar\0", b"ustar ") and b"\0" in content[:257]:
            with tarfile.open(fileobj=io.BytesIO(content)) as tar:
                name = _only_data(path, [member.name for member in tar if member.isfile()])
                content = _limited(path, tar.extractfile(name))
    except (OSError, *_DAMAGE) as error:
        raise file_error(path, f"can't be read ({error}).") from None
    return name.lower(), content


def _only_data(path: Source, names: list[str]) -> str:
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise file_error(path, "this is a spreadsheet or a document: save it as CSV.")
    data = [name for name in names if not re.search(r"(?i)/$|readme|(^|/)(\.[^/]|__)", name)]
    konect = [name for name in data if PurePosixPath(name).name.startswith("out.")]
    if len(konect or data) != 1:
        raise file_error(path, f"expected one file in it, not {data}: unpack the one you want.")
    return (konect or data)[0]


def _limited(path: Source, stream: Any) -> bytes:
    blocks: list[bytes] = []
    while block := stream.read(2**24):
        blocks.append(block)
        _check_size(path, sum(map(len, blocks)))
    return b"".join(blocks)


def _check_size(path: Source, size: int) -> None:
    if size > MOST_UNPACKED:
        raise file_error(path, f"it unpacks to over {MOST_UNPACKED:,} bytes; unpack it yourself.")
