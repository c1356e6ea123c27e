"""Run ESPHome, and build the firmware for this computer."""

from contextlib import suppress
import fcntl
from functools import cache
from hashlib import sha256
import os
from pathlib import Path
import shlex
import subprocess
import time

from .host_bridge import PINS, PORT

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
KEEP_SECONDS = 7 * 24 * 3600


@cache
def esphome_bin():
    venv = subprocess.check_output([ROOT / "scripts/lib/venv", "esphome"], text=True)
    return Path(venv.strip()) / "bin"


def esphome(data_folder, *args, **substitutions):
    """Run ESPHome's command line, with everything it writes in one folder."""
    options = [
        word for key, value in substitutions.items() for word in ("-s", key, str(value))
    ]
    return subprocess.run(
        [esphome_bin() / "esphome", *options, *args],
        env=os.environ
        | {
            "ESPHOME_DATA_DIR": str(data_folder),
            "PATH": f"{esphome_bin()}{os.pathsep}{os.environ['PATH']}",
        },
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def build(*, outputs=1, **substitutions):
    """Return the program, from the cache unless something that it is made of changed.

    The build with four outputs also has a button, updates and the sanitizers.
    """
    for number in range(1, outputs + 1):
        substitutions["pin" if number == 1 else f"pin_{number}"] = PINS[number]
    if outputs == len(PINS):
        substitutions["button_pin"] = "GPIO27"
    substitutions["ddp_port"] = PORT
    recipe = repr((sorted(substitutions.items()), _tools()))
    sources = _sources(
        ROOT / "firmware", HERE / "components", HERE / "senders", *HERE.glob("*.yaml")
    )
    # The environments lie in the project's cache folder.
    kept = esphome_bin().parents[1] / "firmware"
    program = kept / f"{sha256(recipe.encode() + sources).hexdigest()[:16]}.program"
    if not program.exists():
        # Builds with the same components share their objects.
        folder = kept / f"outputs-{outputs}"
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not program.exists():
                _compile(folder, substitutions).replace(program)
        _drop_unused(kept)
    os.utime(program)
    return program


def _compile(folder, substitutions):
    result = esphome(folder, "compile", HERE / "host.yaml", **substitutions)
    assert result.returncode == 0, result.stdout
    return folder / "build/host-bridge/.pioenvs/host-bridge/program"


def _drop_unused(kept):
    for program in kept.glob("*.program"):
        with suppress(FileNotFoundError):
            if program.stat().st_mtime < time.time() - KEEP_SECONDS:
                program.unlink()


@cache
def _tools():
    """Name ESPHome's environment, whose name has its digest, and the compiler."""
    compiler = shlex.split(os.environ.get("CXX", "g++"))
    return esphome_bin(), subprocess.check_output([*compiler, "--version"])


@cache
def _sources(*places):
    files = sorted(path for place in places for path in (place, *place.rglob("*")))
    return repr(
        [
            (str(path.relative_to(ROOT)), path.read_bytes())
            for path in files
            if path.suffix in {".cpp", ".h", ".py", ".yaml"}
            and ".esphome" not in path.parts
        ]
    ).encode()
