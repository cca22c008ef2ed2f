"""The config groups: ours, and a researcher's own in a folder that also holds their code."""

import hashlib
import inspect
import os
import sys
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Any

import yaml
from hydra import compose, initialize_config_dir, initialize_config_module
from hydra.errors import HydraException
from hydra.utils import get_object
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...core.errors import InputError, file_error, unknown_name

STAND_IN = "_stand_in"  # ends the name of the generated data that runs in place of an entry


class Catalog:
    def __init__(self, folder: str | None = None) -> None:
        self.folder = Path(folder) if folder else None
        self._entries: dict[tuple[str, str], dict[str, Any]] = {}
        if self.folder:
            if not self.folder.is_dir():
                raise file_error(self.folder, "there is no such folder.")
            sys.path.append(str(self.folder))

    def choices(self, group: str) -> list[str]:
        roots = filter(None, [Path(str(files("twingreedy.conf"))), self.folder])
        return sorted({path.stem for root in roots for path in root.glob(f"{group}/*.yaml")})

    def stand_in(self, group: str, name: str) -> str | None:
        return other if (other := f"{name}{STAND_IN}") in self.choices(group) else None

    def entry(self, group: str, name: Any) -> dict[str, Any]:
        """A copy of the entry, composed only once."""
        if (group, str(name)) not in self._entries:
            config = f"{group}/{self._known(group, name)}"
            own = self.folder is not None and (self.folder / f"{config}.yaml").exists()
            found = self._compose(config, [], own)
            if "_target_" not in found.get(group, {}):
                raise InputError(f"{group}/{name}.yaml needs a `_target_`.")
            self._entries[group, name] = found[group]
        return dict(self._entries[group, name])

    def experiment(self, name: Any) -> dict[str, Any]:
        search = [f"hydra.searchpath=['file://{self.folder}']"] if self.folder else []
        return self._compose("config", [f"experiment={self._known('experiment', name)}", *search])

    @cached_property
    def plugin_files(self) -> dict[str, bytes]:
        """The Python files in the researcher's folder, which the workers are sent."""
        found = {}
        for parent, folders, names in os.walk(self.folder) if self.folder else ():
            folders[:] = [
                name
                for name in folders
                if name.isidentifier() and not Path(parent, name, "pyvenv.cfg").exists()
            ]
            for path in (Path(parent, name) for name in names if name.endswith(".py")):
                found[path.relative_to(str(self.folder)).as_posix()] = path.read_bytes()
        return found

    def source_of(self, target: str) -> str:
        """A hash of a target's code, if it is from outside this package."""
        if target.startswith("twingreedy."):
            return ""
        try:
            found = get_object(target)
            module = inspect.getmodule(getattr(found, "run", found))
            source = inspect.getsource(module) if module else ""
        except (ImportError, ValueError, OSError, TypeError) as error:
            raise InputError(f"Can't load {target}: {error.__cause__ or error}") from None
        everything = source, sorted(self.plugin_files.items())
        return hashlib.sha256(repr(everything).encode()).hexdigest()

    def _known(self, group: str, name: Any) -> str:
        if name not in self.choices(group):
            raise unknown_name(group, name, self.choices(group))
        return name

    def _compose(self, name: str, overrides: list[str], own: bool = False) -> Any:
        initialize = initialize_config_dir if own else initialize_config_module
        try:
            with initialize(str(self.folder) if own else "twingreedy.conf", version_base="1.3"):
                return OmegaConf.to_container(compose(name, overrides), resolve=True)
        except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
            raise InputError(f"Can't read the config {name}: {error}") from None
