"""A stock WLED as a bridge."""

import asyncio
from dataclasses import dataclass
from typing import override

import aiohttp

from ...hardware.chips import CHIPS
from ..address import Address, Resolver
from ..base import BridgeIssue, BridgeOutput, BridgeStatus, WrongDeviceError
from ..ddp import DdpBridge
from .checks import check_outputs, check_settings
from .client import OtherServerError, WledClient
from .compensation import Compensation
from .models import (
    BYTES_PER_LED,
    CHIP_OF_TYPE,
    ONE_WIRE_TYPES,
    TYPE_FW1906,
    Config,
    Info,
    Output,
)

CONFIG_INTERVAL = 30.0


def describe(
    info: Info, config: Config, issues: tuple[BridgeIssue, ...] = ()
) -> BridgeStatus:
    """Return what a WLED's replies say about it and its strip."""
    pins = [out for out in config.outputs if out.type in ONE_WIRE_TYPES]
    outputs = tuple(map(_describe_output, pins))
    stop = capacity = 0
    kind = None
    for out in sorted(pins, key=lambda out: out.start):
        if out.start == stop and kind in (None, out.type):
            stop, kind = out.stop, out.type
            capacity += _describe_output(out).capacity
    return BridgeStatus(
        mac=info.mac,
        name=info.name,
        version=info.version,
        uptime=info.uptime,
        chip="fw1906" if any(out.type == TYPE_FW1906 for out in pins) else None,
        capacity=capacity,
        outputs=outputs,
        url=info.url,
        issues=issues,
    )


def _describe_output(output: Output) -> BridgeOutput:
    chip = CHIP_OF_TYPE.get(output.type)
    size = CHIPS[chip].outputs if chip else BYTES_PER_LED
    return BridgeOutput(number=output.number, capacity=output.length * size, chip=chip)


@dataclass(frozen=True)
class _Setup:
    """WLED's configuration as last read, and what follows from it."""

    config: Config
    compensation: Compensation
    has_default_map: bool
    read_at: float


class WledTransport(DdpBridge):
    """Probes over HTTP only: 0.14 and 0.15 take a DDP query for pixels."""

    def __init__(
        self,
        address: Address,
        port: int,
        frame_size: int,
        resolve: Resolver,
        session: aiohttp.ClientSession,
        mac: str | None,
        outputs_per_chip: int,
    ) -> None:
        """Keep the settings: nothing is opened yet."""
        super().__init__(address, port, frame_size, resolve, mac)
        self._session = session
        self._frame_size = frame_size
        self._outputs_per_chip = outputs_per_chip
        self._setup: _Setup | None = None
        self._recheck = True
        self._uptime = 0.0
        self._held = False

    @override
    async def send(self, frame: bytes) -> None:
        if self._setup is not None:
            frame = self._setup.compensation.apply(frame)
        await super().send(frame)

    @override
    async def hold(self) -> None:
        if not self._held and self._verified_ip is not None:
            await self._client(self._verified_ip).set_live(live=True)
            self._held = True

    @override
    async def release(self) -> None:
        client = self._client(await self._lookup.ip())
        try:
            await self._read_info(client)
        except WrongDeviceError:
            return
        self._held = False
        await client.set_live(live=False)

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        client = self._client(ip)
        info = await self._read_info(client)
        # Our frames alone make it report live, so that cannot rule out a reboot.
        if not self._in_touch or info.uptime < self._uptime:
            self._held = False
            self._recheck = True
        self._held &= info.live
        self._uptime = info.uptime

        live_override = await client.live_override()
        setup = self._setup
        now = asyncio.get_running_loop().time()
        if setup is None or self._recheck or now - setup.read_at >= CONFIG_INTERVAL:
            setup = self._setup = await self._read_setup(client)
            self._wire_size = setup.compensation.size
        issues = (
            *check_outputs(setup.config, self._frame_size, self._outputs_per_chip),
            *check_settings(
                setup.config,
                setup.compensation.size,
                has_map=setup.has_default_map or info.has_extra_maps,
                live_override=live_override,
            ),
        )
        self._recheck = bool(issues)
        return describe(info, setup.config, issues)

    async def _read_info(self, client: WledClient) -> Info:
        try:
            info = await client.info()
        except OtherServerError as error:
            raise WrongDeviceError("wrong_device", host=self._address) from error
        self._check_mac(info.mac)
        return info

    async def _read_setup(self, client: WledClient) -> _Setup:
        config = await client.config()
        return _Setup(
            config,
            Compensation(config, self._frame_size),
            has_default_map=config.respect_maps and await client.has_default_map(),
            read_at=asyncio.get_running_loop().time(),
        )

    def _client(self, ip: str) -> WledClient:
        return WledClient(self._session, self._address, ip)
