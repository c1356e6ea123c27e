"""Imports follow the way of the data. pyproject.toml holds the rules."""

from pathlib import Path
import subprocess
import sys
import tomllib

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.slow
def test_imports_go_one_way():
    result = subprocess.run(
        [Path(sys.executable).with_name("lint-imports"), "--no-cache"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    rules = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    assert f"{len(rules['contracts'])} kept, 0 broken" in result.stdout
