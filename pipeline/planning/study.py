"""A researcher's own code, in the folder that `--config-dir` names."""

import os
import sys
from functools import cached_property
from importlib import invalidate_caches
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hydra.utils import get_object

from ...algorithms.definition import Algorithm
from ...core.code.reach import Code
from ...core.errors import InputError, file_error
from ...core.places import described


class Study:
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        if folder:
            if not folder.is_dir():
                raise file_error(folder, "there is no such folder.")
            if str(folder) not in sys.path:
                sys.path.append(str(folder))
            invalidate_caches()
            # Python trusts its bytecode after an edit of equal length within the second.
            sys.dont_write_bytecode = True

    @cached_property
    def files(self) -> dict[str, bytes]:
        """Its Python files, which the workers are sent."""
        found = {}
        for parent, folders, names in os.walk(self.folder) if self.folder else ():
            folders[:] = [
                name
                for name in folders
                if name.isidentifier() and not Path(parent, name, "pyvenv.cfg").exists()
            ]
            for path in (Path(parent, name) for name in names if name.endswith(".py")):
                if path.is_file():  # an editor's lock may be a link to nothing
                    found[path.relative_to(str(self.folder)).as_posix()] = path.read_bytes()
        return found

    @cached_property
    def code(self) -> Code:
        return Code(self.folder, self.files)

    def load(self, target: str) -> Any:
        self._refuse_shadowed(target.partition(".")[0])
        try:
            return get_object(target)
        except (ImportError, ValueError) as error:
            cause = described(error.__cause__ or error)
            raise InputError(f"Can't load {target}: {cause}") from None

    def algorithm(self, target: str) -> Algorithm:
        if not isinstance(found := self.load(target), Algorithm):
            raise InputError(f"{target} must be a function under @tg.algorithm(), with brackets.")
        return found

    def _refuse_shadowed(self, module: str) -> None:
        """The driver would run the other module, and the workers this one."""
        own = PathFinder.find_spec(module, [str(self.folder)]) if self.folder else None
        if own and own.origin and (first := find_spec(module)):
            other = Path(first.origin or "")
            if not (other.is_file() and other.read_bytes() == Path(own.origin).read_bytes()):
                raise file_error(own.origin, f"{module} also names {first.origin}; rename yours.")
