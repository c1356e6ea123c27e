"""The demo command, run as a user runs it."""

from contextlib import asynccontextmanager
import os
import re
import signal
import subprocess
import sys

import pytest

from demo.client import Client
from demo.hass import ROOT, START_TIMEOUT
from demo.waiting import wait_until

from .browser import chromium, logged_in_page

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

ALL_RED = r"(\x1b\[38;2;\d+;0;0m●){60}"
RED_UNDER_THE_NOTICE = r"(\x1b\[38;2;0;255;0m●){6}(\x1b\[38;2;\d+;0;0m●){54}"


class Demo:
    """A run of scripts/demo with a temporary folder of its own."""

    def __init__(self, folder, *arguments):
        self.scratch = folder / "scratch"
        self.scratch.mkdir()
        self._output = folder / "output"
        with self._output.open("w") as output:
            self.process = subprocess.Popen(
                [ROOT / "scripts/demo", *arguments],
                cwd=folder,
                env=os.environ | {"TMPDIR": str(self.scratch)},
                stdout=output,
                stderr=output,
            )

    @property
    def output(self):
        return self._output.read_text(errors="replace")

    async def wait_for_output(self, pattern):
        await wait_until(
            lambda: re.search(pattern, self.output) or self.process.poll() is not None,
            lambda: self.output,
            START_TIMEOUT,
        )
        assert re.search(pattern, self.output), self.output

    async def exit_status(self):
        await wait_until(
            lambda: self.process.poll() is not None, lambda: self.output, START_TIMEOUT
        )
        return self.process.returncode


@asynccontextmanager
async def running_demo(folder, *arguments):
    demo = Demo(folder, *arguments)
    try:
        yield demo
    finally:
        demo.process.kill()
        demo.process.wait()


def listeners(*pids):
    """Return the addresses on which some processes listen."""
    sockets = subprocess.check_output(["ss", "-Hlntup"], text=True).splitlines()
    return [
        line.split()[4]
        for line in sockets
        if any(f"pid={pid}," in line for pid in pids)
    ]


def pid_serving(url):
    port = url.rsplit(":", 1)[1]
    listener = subprocess.check_output(["ss", "-Hlntp", f"sport = {port}"], text=True)
    return int(re.search(r"pid=(\d+)", listener)[1])


def test_demos_that_start_at_once_get_different_ports():
    """Neither listens yet when the other looks for a port."""
    code = "from demo.hass import free_port; print(free_port(18123)); input()"
    command = [sys.executable, "-u", "-c", code]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        subprocess.Popen(command, cwd=ROOT, **pipes) as first,
        subprocess.Popen(command, cwd=ROOT, **pipes) as second,
    ):
        ports = [int(demo.stdout.readline()) for demo in (first, second)]
        for demo in first, second:
            demo.communicate(b"\n")
    assert ports.count(18123) == 1


async def test_check_passes(tmp_path):
    async with running_demo(tmp_path, "--check") as demo:
        assert await demo.exit_status() == 0, demo.output

    assert "ok      The strip in red" in demo.output
    assert "ok      One segment in blue, across the joint of two runs" in demo.output
    assert "ok      A scene" in demo.output
    assert "ok      A notice over the scene" in demo.output
    assert not list(demo.scratch.iterdir())


async def test_check_fails_on_wrong_bytes(tmp_path):
    async with running_demo(tmp_path, "--check", "--wiring", "GRBCWX") as demo:
        assert await demo.exit_status() == 1

    assert "chip 1 got 00 ff 00 00 00 00, not 00 00 00 00 ff 00" in demo.output


async def test_a_wiring_with_other_leds_only_gives_wrong_colors(tmp_path):
    async with running_demo(tmp_path, "--check", "--wiring", "rgbwxx") as demo:
        assert await demo.exit_status() == 1

    assert "chip 1 got ff 00 00 00 00 00, not 00 00 00 00 ff 00" in demo.output


async def test_a_wiring_that_cannot_show_the_demo_is_refused(tmp_path):
    async with running_demo(tmp_path, "--wiring", "WCXXXX") as demo:
        assert await demo.exit_status() == 2

    assert "give six letters" in demo.output


async def test_a_visit(tmp_path):
    async with running_demo(tmp_path) as demo:
        await demo.wait_for_output("Ctrl-C")
        url = re.search(r"http://127\.0\.0\.1:\d+", demo.output)[0]
        login = re.search(r"Username +(\S+)\s+Password +(\S+)", demo.output).groups()
        client = Client(url)
        await client.log_in(*login)
        await client.close()

        async with chromium() as browser, logged_in_page(browser, client) as page:
            await page.goto("/")
            card = page.locator("fw1906-strip-card")
            await card.get_by_text("Bookshelf").wait_for()
            await card.get_by_text("Reading corner").wait_for()
            await page.locator("hui-tile-card", has_text="Sunset").wait_for()
            await card.get_by_title("Joint between two runs").wait_for()
            await page.locator("hui-tile-card", has_text="Washer done").click()
            assert not re.search(ALL_RED, demo.output)
            await card.get_by_role("button", name="Fill").click()
            await demo.wait_for_output(RED_UNDER_THE_NOTICE)
            await card.get_by_role("button", name="Clear Washer done").click()
            await demo.wait_for_output(ALL_RED)

        hass_pid = pid_serving(url)
        addresses = listeners(demo.process.pid, hass_pid)
        assert len(addresses) >= 2
        assert all(address.startswith("127.0.0.1:") for address in addresses), addresses

        demo.process.send_signal(signal.SIGINT)
        assert await demo.exit_status() == 0

    assert "Traceback" not in demo.output
    assert not list(demo.scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(hass_pid, 0)
