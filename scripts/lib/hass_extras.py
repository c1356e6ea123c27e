"""Install what Home Assistant needs to start but its wheel leaves out."""

from importlib.resources import files
import json
import subprocess
import sys

ALWAYS_IMPORTED = (
    "assist_pipeline",
    "camera",
    "conversation",
    "ffmpeg",
    "frontend",
    "hassio",
    "infrared",
    "radio_frequency",
    "tts",
)


def main(uv: str) -> None:
    """Install the extras at the versions that their manifests pin."""
    package = files("homeassistant")
    manifests = (
        package / "components" / domain / "manifest.json" for domain in ALWAYS_IMPORTED
    )
    pins = {
        pin
        for manifest in manifests
        for pin in json.loads(manifest.read_text()).get("requirements", ())
    }
    install = [uv, "pip", "install", "-q", "--compile-bytecode"]
    constraints = str(package / "package_constraints.txt")
    subprocess.run(
        [*install, "--python", sys.executable, "-c", constraints, "numpy", *pins],
        check=True,
    )


if __name__ == "__main__":
    main(sys.argv[1])
