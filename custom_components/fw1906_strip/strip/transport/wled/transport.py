"""A stock WLED as a bridge."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import override

import aiohttp

from ...hardware.chips import CHIPS
from ..address import Address, Resolver
from ..base import (
    BridgeIssue,
    BridgeOutput,
    BridgeSegment,
    BridgeStatus,
    Lamp,
    TransportError,
    WrongDeviceError,
)
from ..ddp import DdpBridge
from ..ddp_packet import TRIPLET
from . import models
from .checks import check_outputs, check_settings, common
from .client import OtherServerError, WledClient
from .compensation import Compensation
from .follower import Follower
from .hold import Hold
from .members import Member
from .placement import Placement, WledRun
from .sighting import Sighting

CONFIG_INTERVAL = 30.0
# For this long after a setting was found wrong, every probe looks for the fix.
MENDING_TIME = 600.0


def describe(info: models.Info, config: models.Config) -> BridgeStatus:
    """Return what a WLED's replies say about it and its outputs."""
    start = config.first_led
    pins = [out for out in config.outputs if out.type in models.ONE_WIRE_TYPES]
    # An output of another type than the first is another strip.
    first_type = next((out.type for out in pins if out.start == start), 0)
    leds = models.reach([out for out in pins if out.type == first_type], start) - start
    return BridgeStatus(
        mac=info.mac,
        name=info.name,
        version=info.version,
        uptime=info.uptime,
        chip="fw1906" if any(out.type == models.TYPE_FW1906 for out in pins) else None,
        capacity=leds * _led_size(first_type),
        outputs=tuple(
            BridgeOutput(
                number=out.number,
                start=(out.start - start) * TRIPLET,
                capacity=out.length * _led_size(out.type),
                skipped=out.skip * _led_size(out.type),
                chip=models.CHIP_OF_TYPE.get(out.type),
                limit_ma=_limit_ma(config, out) if out.limited else 0,
            )
            for out in pins
        ),
        output_count=len(config.ends),
        url=info.url,
    )


def _limit_ma(config: models.Config, output: models.Output) -> int:
    """Return an output's share, by length, of WLED's limit, or else its own limit."""
    total = sum(out.length for out in config.outputs if out.limited)
    return config.limit_ma * output.length // total or output.own_limit_ma


def _segment(
    config: models.Config, name: str, leds: range, reverse: bool
) -> BridgeSegment:
    """Return where on the outputs' wires some of WLED's LEDs are."""
    pieces = []
    for out in sorted(config.outputs, key=lambda out: out.start):
        if shared := common(leds, out.leds):
            size = _led_size(out.type)
            wire = range(out.length * size)[:: -1 if out.reverse else 1]
            part = wire[(shared.start - out.start) * size :][: len(shared) * size]
            pieces.append((out.number, part[0], part[-1]))
    return BridgeSegment(name=name, pieces=tuple(pieces), reverse=reverse)


def _led_size(output_type: int) -> int:
    """Return the bytes that an output of some type sends for each of its LEDs."""
    chip = models.CHIP_OF_TYPE.get(output_type)
    return CHIPS[chip].outputs if chip else TRIPLET


@dataclass(frozen=True)
class _Setup:
    """WLED's configuration as last read, and what follows from it."""

    info: models.Info
    config: models.Config
    placement: Placement
    compensation: Compensation
    output_issues: tuple[BridgeIssue, ...]
    has_default_map: bool
    read_at: float


class WledTransport(DdpBridge):
    """Sends a run's frames to a WLED.

    It probes over HTTP only, because 0.14 and 0.15 take a DDP query for pixels.
    """

    def __init__(
        self,
        address: Address,
        port: int,
        run: WledRun,
        resolve: Resolver,
        session: aiohttp.ClientSession,
        mac: str,
        *,
        hold: Hold,
        sequence: Iterator[int],
    ) -> None:
        """Keep the settings, and what all runs on this WLED share."""
        super().__init__(address, port, run.frame_size, resolve, mac)
        self._session = session
        self._run = run
        self._hold = hold
        self._sequence = sequence
        self._setup: _Setup | None = None
        self._member = Member(run.output, self._resend)
        self._seen: tuple[Sighting, int] | None = None
        self._frame: bytes | None = None
        self._found: tuple[BridgeIssue, ...] = ()
        self._mending_until = 0.0

    @override
    async def send(self, frame: bytes) -> None:
        self._frame = frame
        # Black cannot wait: chips that have just got power are white.
        if self._hold.muted and any(frame):
            return
        if self._setup is not None:
            frame = self._setup.compensation.apply(frame)
        await super().send(frame)

    @override
    async def probe(self) -> BridgeStatus:
        ip = self._verified_ip
        try:
            return await super().probe()
        finally:
            if not self._in_touch:
                self._hold.lose(ip)

    @override
    async def take_control(self) -> None:
        if self._seen and self._verified_ip is not None:
            self._hold.members.add(self._member)
            await self._hold.take(*self._seen)

    @override
    async def follow(self, lamp: Lamp) -> None:
        self._member.lamp = lamp
        self._hold.members.add(self._member)
        stop_listening = lamp.listen(partial(self._hold.note, self._member))
        try:
            await Follower(self._hold, self._look_again).run()
        finally:
            stop_listening()

    @override
    async def release(self) -> None:
        self._hold.members.discard(self._member)
        client = self._client(await self._lookup.ip())

        async def look() -> Sighting:
            info = await self._read_info(client)
            return Sighting(client, info, await client.state(), await client.config())

        with suppress(WrongDeviceError):
            await self._hold.release(look)

    @override
    async def close(self) -> None:
        await self._hold.leave(self._member, self._look_again)
        await super().close()

    def _resend(self, *, dark: bool = False) -> None:
        if self._frame and self._setup and self._verified_ip:
            frame = bytes(len(self._frame)) if dark else self._frame
            # The run's own next frame reports any trouble.
            with suppress(TransportError):
                self._transmit(self._setup.compensation.apply(frame), self._verified_ip)

    async def _look_again(self, seen: Sighting) -> Sighting:
        info = await self._read_info(seen.client)
        return replace(seen, info=info, state=await seen.client.state())

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        changes = self._hold.changes
        client = self._client(ip)
        info = await self._read_info(client)
        state = await client.state()
        setup = self._setup
        if setup is None or self._is_outdated(setup, info):
            setup = await self._read_setup(client, info)
            self._use(setup)
        self._seen = Sighting(client, info, state, setup.config), changes
        has_map = setup.has_default_map or info.has_extra_maps
        settings = check_settings(setup.config, setup.placement.sent, has_map=has_map)
        found = (*setup.output_issues, *settings)
        self._note_wrong_settings(tuple(i for i in found if not i.advice_only))
        if state.live_override:
            found += (BridgeIssue("wled_live_override"),)
        issues = tuple(
            replace(issue, placeholders={**issue.placeholders, "url": info.url})
            for issue in found
        )
        segments = tuple(_segment(setup.config, *named) for named in state.segments)
        return replace(describe(info, setup.config), issues=issues, segments=segments)

    def _is_outdated(self, setup: _Setup, info: models.Info) -> bool:
        """Return whether to read the flash again, which may disturb the LEDs."""
        now = asyncio.get_running_loop().time()
        return (
            not self._in_touch
            or info.has_rebooted_since(setup.info)
            or info.led_count != setup.info.led_count
            or now < self._mending_until
            or now - setup.read_at >= CONFIG_INTERVAL
        )

    def _note_wrong_settings(self, found: tuple[BridgeIssue, ...]) -> None:
        if found != self._found:
            now = asyncio.get_running_loop().time()
            self._found, self._mending_until = found, now + MENDING_TIME * bool(found)

    async def _read_info(self, client: WledClient) -> models.Info:
        try:
            info = await client.info()
        except OtherServerError as error:
            raise WrongDeviceError("wrong_device", host=self._address) from error
        self._check_mac(info.mac)
        return info

    async def _read_setup(self, client: WledClient, info: models.Info) -> _Setup:
        config = await client.config()
        taken = {output for output in self._hold.claims() if output is not None}
        placement = Placement(config, self._run, taken)
        return _Setup(
            info,
            config,
            placement,
            Compensation(config, placement, self._run.frame_size),
            tuple(check_outputs(info, config, self._run, placement, taken)),
            has_default_map=config.respect_maps and await client.has_default_map(),
            read_at=asyncio.get_running_loop().time(),
        )

    def _use(self, setup: _Setup) -> None:
        """Send the next frames where the configuration now puts the run."""
        old = self._setup
        moved = old and self._in_touch and old.placement.sent != setup.placement.sent
        if moved:
            # The hold would keep the LEDs that it leaves lit for good.
            self._resend(dark=True)
        self._setup = setup
        self._start = setup.placement.start
        self._wire_size = setup.compensation.size
        if moved:
            self._hold.members.resend_frames()

    def _client(self, ip: str) -> WledClient:
        return WledClient(self._session, self._address, ip)
