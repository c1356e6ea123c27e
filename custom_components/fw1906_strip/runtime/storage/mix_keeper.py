"""Decides which mixes are saved, and restores them for calls that name one."""

from collections.abc import Callable, Iterable, Sequence

from homeassistant.components.light import ATTR_EFFECT
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ...strip.state.codec import MIX_NAME, MIX_PREFIX, unpack_mix
from ...strip.state.pixel import Mix, Pixel, Spot
from ...strip.state.pixel_state import PixelState
from ..calls.batch import Call, Light
from .files import Storage, async_find_elsewhere
from .mix_users import (
    async_callers,
    async_named_mixes,
    async_scenes_naming,
    async_track_stored_mixes,
)

SMALL_BYTES = 1000
"""Mixes that are larger in all are read off the event loop."""


class MixKeeper:
    """Looks after the mixes of a running strip."""

    def __init__(
        self,
        hass: HomeAssistant,
        storage: Storage,
        state: PixelState,
        lights: Iterable[Light],
        warn: Callable[[str], None],
    ) -> None:
        """Keep what these lights report, too."""
        self._hass = hass
        self._storage = storage
        self._mixes = storage.mixes
        self._state = state
        self._lights = lights
        self._warn = warn
        self._wanted: set[str] = set()
        """Named, but not known. After a crash, the lights are yet to report theirs."""
        self._mixes.in_use = self._in_use

    @callback
    def async_start(self, lengths: dict[str, int]) -> CALLBACK_TYPE:
        """Note each light's length, and save what is named now or later."""
        if self._mixes.note_lengths(lengths):
            self._storage.async_mixes_changed()
        self.async_save_named()
        return async_track_stored_mixes(self._hass, self._async_save)

    @callback
    def async_save_named(self) -> None:
        """Save the mixes that stored scenes, scripts and automations name."""
        self._async_save(sorted(async_named_mixes(self._hass, snapshots=False)))

    async def async_fetch(self, calls: Sequence[Call]) -> None:
        """Give the calls that name a mix that mix, if it is known and fits."""
        names = {
            call: name
            for call in calls
            if (name := call.fields.get(ATTR_EFFECT)) and name.startswith(MIX_PREFIX)
        }
        if not names:
            return
        found = {
            name: mix for name in names.values() if (mix := self._mixes.find(name))
        }
        unknown = set(filter(MIX_NAME.fullmatch, names.values())) - found.keys()
        foreign = await async_find_elsewhere(self._hass, unknown) if unknown else {}
        found |= foreign
        packed = {call: found[name] for call, name in names.items() if name in found}
        if sum(map(len, packed.values())) > SMALL_BYTES:
            await self._hass.async_add_executor_job(self._unpack, packed)
        else:
            self._unpack(packed)
        for call, name in names.items():
            if not call.mix:
                self._warn_of(name, call.light)
            elif name in foreign:
                self._mixes.add(name, foreign[name])
                self._async_save([name])
            elif self._mixes.is_saved(name) or not self._is_passing(name, call):
                self._mixes.use(name)
                self._async_save([name])

    @callback
    def async_remember(self, mix: Mix) -> str:
        """Name a pattern, and save it if that name was waited for."""
        if (name := self._mixes.remember(mix, self._wanted)) in self._wanted:
            self._async_save([name])
        return name

    @callback
    def _async_save(self, names: Sequence[str]) -> None:
        if self._mixes.save(names):
            self._storage.async_mixes_changed()
        self._wanted = {
            n for n in (*self._wanted, *names) if not self._mixes.is_saved(n)
        }

    def _unpack(self, packed: dict[Call, bytes]) -> None:
        state, known, pixels = self._state, dict[str, Spot](), dict[object, Pixel]()
        for call, mix in packed.items():
            try:
                spots = unpack_mix(mix, known)
            except ValueError:
                # A later release wrote it, and may want it back.
                continue
            key, view = call.light.key, call.light.view
            if len(spots) == view.length or self._mixes.has_had(key, len(spots)):
                call.mix = state.kind.restorer(spots, view, state.whole, pixels)

    def _warn_of(self, name: str, light: Light) -> None:
        scenes = async_scenes_naming(self._hass, name, light.entity_id)
        what = f"The scene {', '.join(scenes)}" if scenes else "A pattern"
        self._warn(
            f"{what} cannot be restored on {light.entity_id}: {name[:64]} is unknown "
            "or was made for another length. The light shows one colour instead"
        )

    def _is_passing(self, name: str, call: Call) -> bool:
        """Return whether a restore comes from a snapshot or from the card's undo."""
        if call.origin and call.origin.is_snapshot:
            return True
        context = call.context
        if context is None or context.parent_id or name not in self._mixes.held:
            return False
        return not async_callers(self._hass, context)

    def _in_use(self) -> set[str]:
        return (
            {light.effect for light in self._lights if light.effect}
            | async_named_mixes(self._hass, snapshots=False)
            | async_named_mixes(self._hass, snapshots=True)
        )
