"""scripts/lib/system-packages, on a computer that has only the commands given here."""

from pathlib import Path
import shutil
import subprocess

import pytest

SCRIPT = Path(__file__).parents[1] / "scripts/lib/system-packages"
PROGRAMS = "chromium git g++ ip sigrok-cli unshare riscv64-unknown-elf-g++"
DEBIAN = dict.fromkeys(PROGRAMS.split(), "") | {
    "dpkg-query": "printf 'installed '",
    "apt-get": 'echo "${AS:-self}: $*" >>"$LOG"',
    "sudo": 'AS=sudo exec "$@"',
}


def run(folder, user_id, commands):
    """Return the script's result, and the calls of apt-get."""
    for name in ("bash", "env"):
        (folder / name).symlink_to(shutil.which(name))
    for name, body in (commands | {"id": f"echo {user_id}"}).items():
        if body is not None:
            (folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / name).chmod(0o755)
    log = folder / "log"
    log.touch()
    env = {"PATH": folder, "LOG": log}
    result = subprocess.run(
        [SCRIPT], env=env, capture_output=True, text=True, check=False
    )
    return result, log.read_text().splitlines()


def test_nothing_is_missing(tmp_path):
    result, calls = run(tmp_path, 1000, DEBIAN)
    assert (result.returncode, calls) == (0, [])


@pytest.mark.parametrize(("user_id", "caller"), [(0, "self"), (1000, "sudo")])
def test_missing_program_and_library_are_installed(tmp_path, user_id, caller):
    no_lwip = "[ \"$4\" != liblwip-dev ] && printf 'installed '"
    result, calls = run(
        tmp_path, user_id, DEBIAN | {"sigrok-cli": None, "dpkg-query": no_lwip}
    )

    assert result.returncode == 0, result.stderr
    [update, install] = calls
    assert update.startswith(f"{caller}: update")
    assert install.startswith(f"{caller}: install")
    assert install.endswith("--no-install-recommends sigrok-cli liblwip-dev")


@pytest.mark.parametrize("lacking", ["sudo", "apt-get"])
def test_says_what_to_install_where_it_cannot(tmp_path, lacking):
    result, calls = run(tmp_path, 1000, DEBIAN | {"chromium": None, lacking: None})

    assert (result.returncode, calls) == (1, [])
    assert "apt-get install chromium" in result.stderr
