import shlex
import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.errors import file_error

_TEMPLATE = Path(__file__).with_name("template")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="made if it doesn't exist")


def run(args: Namespace) -> int:
    folder = args.folder.expanduser()
    names = [
        path.relative_to(_TEMPLATE)
        for kind in ("*.py", "*/*.yaml")
        for path in _TEMPLATE.glob(kind)
    ]
    for name in names:
        if (folder / name).exists():
            raise file_error(folder / name, "it exists already, so nothing was written.")
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(_TEMPLATE / name, folder / name)
    where = f"--config-dir {shlex.quote(str(folder))}"
    print(f"Wrote a study in {folder}. Put your algorithm in my_algorithm.py, then:")
    print(f"  twingreedy test {where}", f"  twingreedy sweep {where} experiment=mine", sep="\n")
    return 0
