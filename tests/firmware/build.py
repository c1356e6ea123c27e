"""Run ESPHome, and build the firmware for this computer."""

import fcntl
from functools import cache
from hashlib import sha256
from io import BytesIO
import os
from pathlib import Path
import shutil
import subprocess
import tarfile

from .host_bridge import PINS, PORT

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
FIRST_RELEASE = "b3f56cd"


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


def released_firmware(folder):
    """Return a copy of `firmware/` as it was in version 1.0.0."""
    command = ["git", "-C", ROOT, "archive", FIRST_RELEASE, "firmware"]
    with tarfile.open(fileobj=BytesIO(subprocess.check_output(command))) as archive:
        archive.extractall(folder, filter="data")
    return folder / "firmware"


def build(folder, *, outputs=1, released=False, **substitutions):
    """Return the program. Builds in one folder share their objects."""
    for number in range(1, outputs + 1):
        substitutions["pin" if number == 1 else f"pin_{number}"] = PINS[number]
    recipe = repr((released, sorted(substitutions.items()), esphome_bin()))
    program = folder / sha256(recipe.encode() + _sources()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists():
            if released:
                substitutions["firmware"] = released_firmware(folder / "released")
            config = HERE / "host.yaml"
            result = esphome(folder, "compile", config, ddp_port=PORT, **substitutions)
            assert result.returncode == 0, result.stdout
            built = folder / "build/host-bridge/.pioenvs/host-bridge/program"
            shutil.copy(built, program)
    return program


def _sources():
    folders = [ROOT / "firmware", HERE / "components", HERE / "senders"]
    files = [path for folder in folders for path in sorted(folder.rglob("*.*"))]
    return b"".join(
        path.read_bytes()
        for path in [HERE / "host.yaml", *files]
        if path.suffix in {".cpp", ".h", ".py", ".yaml"}
    )
