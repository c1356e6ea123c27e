"""Decides which mixes are saved, and restores them for calls that name one."""

from collections.abc import Callable, Iterable, Sequence

from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback

from ...strip.state.commands import NO_EFFECT, Request, Restore, TurnOn
from ...strip.state.pixel import Mix
from ..calls.batch import Call, Light
from .files import Storage
from .mix_users import (
    async_callers,
    async_named_mixes,
    async_scenes_naming,
    async_track_stored_mixes,
    is_snapshot,
    mixes_in,
)


class MixKeeper:
    """Looks after the mixes of a running strip."""

    def __init__(
        self,
        hass: HomeAssistant,
        storage: Storage,
        lights: Iterable[Light],
        warn: Callable[[str], None],
    ) -> None:
        """Keep what these lights report, too."""
        self._hass = hass
        self._storage = storage
        self._mixes = storage.mixes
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

    @callback
    def async_resolve(self, call: Call) -> Request:
        """Return a call's request, with the mix in place of its name."""
        request, light, name = call.request, call.light, call.mix
        if name is None:
            return request
        if mix := self._mixes.recall(name, light.key, light.view.length):
            if self._mixes.is_saved(name) or not self._is_passing(name, call.context):
                self._mixes.use(name)
                self._async_save([name])
            return Request(light.view, Restore(mix), request.transition)
        scenes = async_scenes_naming(self._hass, name, light.entity_id)
        what = f"The scene {', '.join(scenes)}" if scenes else "A pattern"
        self._warn(
            f"{what} cannot be restored on {light.entity_id}: {name[:64]} is unknown "
            "or was made for another length. The light shows one colour instead"
        )
        assert isinstance(request.command, TurnOn)
        request.command.effect = NO_EFFECT
        return request

    @callback
    def async_remember(self, mix: Mix) -> str:
        """Name a pattern, and save it if that name was waited for."""
        if (name := self._mixes.remember(mix)) in self._wanted:
            self._async_save([name])
        return name

    @callback
    def _async_save(self, names: Sequence[str]) -> None:
        if self._mixes.save(names):
            self._storage.async_mixes_changed()
        self._wanted = {
            n for n in (*self._wanted, *names) if not self._mixes.is_saved(n)
        }

    def _is_passing(self, name: str, context: Context | None) -> bool:
        """Return whether a restore comes from a snapshot or from the card's undo."""
        if context is None:
            return False
        if callers := async_callers(self._hass, context):
            return any(is_snapshot(one) and name in mixes_in(one) for one in callers)
        return name in self._mixes.held and context.parent_id is None

    def _in_use(self) -> set[str]:
        return (
            {light.effect for light in self._lights if light.effect}
            | async_named_mixes(self._hass, snapshots=False)
            | async_named_mixes(self._hass, snapshots=True)
        )
