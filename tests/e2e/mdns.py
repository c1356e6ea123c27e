"""Announces a bridge by mDNS, from another process."""

from contextlib import asynccontextmanager
from pathlib import Path
import subprocess
import sys

ANNOUNCE = Path(__file__).with_name("announce.py")


@asynccontextmanager
async def announced(name, port):
    command = [sys.executable, "-P", ANNOUNCE, name, str(port)]
    with subprocess.Popen(command, stdin=subprocess.PIPE):  # noqa: ASYNC220
        yield
