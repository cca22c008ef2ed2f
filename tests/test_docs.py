import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLES = [
    pytest.param(code, id=page.name)
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
    for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_runs_and_prints(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out
