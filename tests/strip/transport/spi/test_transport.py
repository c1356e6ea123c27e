"""The SPI transport against a stand-in for the kernel."""

import asyncio
from contextlib import asynccontextmanager
import errno
import os
import threading
from unittest.mock import patch

import pytest

from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from custom_components.fw1906_strip.strip.transport.base import TransportError
from custom_components.fw1906_strip.strip.transport.spi import SpiTransport, bus_of

FRAME = bytes.fromhex("00 01 80 A5 5A FF")


@asynccontextmanager
async def connected(device, chip="fw1906", chips=1):
    transport = SpiTransport(device, CHIPS[chip], chips * CHIPS[chip].outputs, None)
    try:
        yield transport
    finally:
        await transport.close()


async def refusal(action):
    with pytest.raises(TransportError) as caught:
        await action
    return caught.value.key, caught.value.placeholders


@pytest.mark.parametrize(
    ("chip", "clock_hz", "zeros", "pulses"),
    [
        ("fw1906", 2_800_000, 100, "C8 C8 8C 8C"),
        ("ge1603r", 3_250_000, 160, "C8 C8 8C 8C"),
        ("everlight", 3_300_000, 100, "E8 E8 8E 8E"),
    ],
)
async def test_frame_is_one_transfer(spidev, chip, clock_hz, zeros, pulses):
    size = 2 * CHIPS[chip].outputs
    async with connected(spidev.add(), chip, 2) as transport:
        await transport.probe()
        assert spidev.transfers == []
        await transport.send(b"\xa5" * size)

    data = bytes(zeros) + bytes.fromhex(pulses) * size + bytes(zeros)
    assert spidev.transfers == [(clock_hz, 0, data)]
    assert transport.frame_interval == pytest.approx(len(data) * 8 / clock_hz)


@pytest.mark.parametrize(
    ("chip", "bufsiz", "most", "needed"),
    [
        ("fw1906", 4096, 162, 4224),
        ("ge1603r", 4096, 314, 4224),
        ("everlight", 4096, 324, 4224),
        ("ws2805", 4096, 193, 4224),
        ("sk6812", 4096, 242, 4224),
        ("ws2812b", 4096, 322, 4224),
        ("fw1906", 5000, 199, 5120),
    ],
)
async def test_longest_strip_and_the_bufsiz_for_one_more(
    spidev, chip, bufsiz, most, needed
):
    device = spidev.add()
    spidev.set_bufsiz(bufsiz)
    outputs = CHIPS[chip].outputs
    async with connected(device, chip, most) as transport:
        await transport.send(bytes(most * outputs))
    async with connected(device, chip, most + 1) as transport:
        assert await refusal(transport.probe()) == (
            "spi_bufsiz",
            {"bufsiz": str(bufsiz), "needed": str(needed), "max_chips": str(most)},
        )
        spidev.set_bufsiz(needed)
        await transport.send(bytes((most + 1) * outputs))
    assert len(spidev.transfers) == 2


async def test_unreadable_bufsiz_is_the_kernels_default(spidev):
    spidev.bufsiz_path.unlink()
    async with connected(spidev.add(), chips=163) as transport:
        key, values = await refusal(transport.probe())
    assert (key, values["bufsiz"]) == ("spi_bufsiz", "4096")


async def test_no_bufsiz_helps_past_one_dma_transfer(spidev):
    device = spidev.add()
    spidev.set_bufsiz(65536)
    async with connected(device, chips=2722) as transport:
        await transport.send(FRAME * 2722)
    assert spidev.frames == [FRAME * 2722]

    spidev.set_bufsiz(1 << 20)
    async with connected(device, chips=2723) as transport:
        error = await refusal(transport.probe())
    assert error == ("spi_too_long", {"max_chips": "2722"})


async def test_other_files_are_refused_and_left_alone(spidev):
    notes, pipe = spidev.folder / "notes", spidev.folder / "pipe"
    notes.write_text("keep")
    os.mkfifo(pipe)
    for path in map(str, (notes, pipe, spidev.folder, notes / "x", "nul\0")):
        async with connected(path) as transport:
            error = await refusal(transport.send(FRAME))
            assert error == ("spi_not_a_device", {"device": path})
            assert spidev.open_files() == []
    assert notes.read_text() == "keep"


def test_device_with_another_name_is_its_own_bus(spidev):
    link = spidev.folder / "link"
    link.symlink_to(spidev.add("leds"))
    assert bus_of(str(link)) == str(spidev.folder / "leds")
    assert bus_of("nul\0") == "nul\0"


async def test_eeprom_is_never_opened(spidev):
    link = spidev.folder / "strip"
    link.symlink_to(spidev.add("spidev10.0"))
    for path in (str(link), str(link.resolve())):
        async with connected(path) as transport:
            with patch("os.open") as open_file:
                error = await refusal(transport.send(FRAME))
        assert error == ("spi_eeprom", {"device": path})
        open_file.assert_not_called()


async def test_full_shared_executor_delays_no_frame(spidev):
    loop, finish = asyncio.get_running_loop(), threading.Event()
    # No pool has this many threads.
    busy = [loop.run_in_executor(None, finish.wait, 30) for _ in range(100)]

    async with connected(spidev.add()) as transport:
        await transport.send(FRAME)

    assert (spidev.frames, any(job.done() for job in busy)) == ([FRAME], False)
    finish.set()
    await asyncio.gather(*busy)


async def test_time_outs_are_retried_but_not_for_ever(spidev):
    device = spidev.add()
    async with connected(device) as transport:
        spidev.errors.extend([errno.ETIMEDOUT] * 2)
        await transport.send(FRAME)
        assert spidev.frames == [FRAME]

        spidev.broken = errno.ETIMEDOUT
        assert await refusal(transport.send(FRAME)) == (
            "spi_failed",
            {"device": device, "error": os.strerror(errno.ETIMEDOUT)},
        )


async def test_device_stays_open_until_a_failure_and_then_reopens(spidev):
    device = spidev.add()
    async with connected(device) as transport:
        await transport.send(FRAME)
        await transport.send(FRAME)
        assert spidev.open_files() == [device]

        spidev.errors.append(errno.ESHUTDOWN)
        assert (await refusal(transport.send(FRAME)))[0] == "spi_failed"
        assert spidev.open_files() == []

        spidev.add()
        await transport.send(FRAME)
    assert spidev.frames == [FRAME] * 3
    assert spidev.transfers[-1].mode == 0


async def test_executor_that_refuses_work_does_not_wedge_the_transport(spidev):
    loop = asyncio.get_running_loop()
    async with connected(spidev.add()) as transport:
        with (
            patch.object(loop, "run_in_executor", side_effect=RuntimeError("shut")),
            pytest.raises(RuntimeError, match="shut"),
        ):
            await transport.send(FRAME)
        async with asyncio.timeout(30):
            await transport.send(FRAME)
    assert spidev.frames == [FRAME]


@pytest.mark.parametrize("error", [None, errno.EIO])
async def test_close_waits_for_a_cancelled_transfer(spidev, caplog, error):
    device = spidev.add()
    loop = asyncio.get_running_loop()
    started, finish = asyncio.Event(), threading.Event()

    def hang():
        loop.call_soon_threadsafe(started.set)
        finish.wait(30)

    spidev.during_transfer = hang
    spidev.broken = error
    async with connected(device) as transport:
        sending = asyncio.create_task(transport.send(FRAME))
        queued = asyncio.create_task(transport.send(bytes(6)))
        await started.wait()
        sending.cancel()
        queued.cancel()
        await asyncio.wait([sending, queued])
        closing = asyncio.create_task(transport.close())
        await asyncio.wait([closing], timeout=0.1)
        assert not closing.done()
        assert spidev.open_files() == [device]

        finish.set()
        await closing
        assert spidev.open_files() == []
    assert spidev.frames == ([] if error else [FRAME])
    assert "ERROR" not in caplog.text
