"""Adds and edits the further runs of a strip."""

from typing import override

from homeassistant.config_entries import ConfigSubentryFlow, SubentryFlowResult

from ..const import CONF_CHIP, CONF_OUTPUT, MAX_RUNS
from ..runtime.texts import async_text
from .connection import ConnectionSteps
from .draft import Draft
from .forms import Fields
from .receiver import Receiver, runs_of


class RunFlow(ConnectionSteps[SubentryFlowResult], ConfigSubentryFlow):
    """The steps of the config flow, less what belongs to the whole strip."""

    async def async_step_user(
        self, user_input: Fields | None = None
    ) -> SubentryFlowResult:
        """Ask how a new run is connected."""
        entry = self._get_entry()
        runs = runs_of(entry)
        if len(runs) >= MAX_RUNS:
            return self._abort_at_limit()
        last = Draft.of(self.hass, runs[-1])
        # A bridge with several outputs is likely to have the next run too.
        shared = CONF_OUTPUT in last.fields
        self._draft = Draft(
            last.receiver if shared else Receiver(self.hass, {}),
            await async_text(self.hass, "common.run_name", number=len(runs) + 1),
            entry,
            fields={CONF_CHIP: last.chip.key},
        )
        return self.async_show_menu(step_id="user", menu_options=["bridge", "spi"])

    async def async_step_reconfigure(
        self, user_input: Fields | None = None
    ) -> SubentryFlowResult:
        """Ask what to change."""
        subentry = self._get_reconfigure_subentry()
        (run,) = (run for run in runs_of(self._get_entry()) if run.subentry is subentry)
        self._draft = Draft.of(self.hass, run)
        return self._show_change_menu()

    @override
    async def _async_save(self) -> SubentryFlowResult:
        entry, draft = self._get_entry(), self._draft
        if draft.replaces is None and len(runs_of(entry)) >= MAX_RUNS:
            return self._abort_at_limit()
        draft.async_save_others()
        if draft.replaces is None:
            return self.async_create_entry(title=draft.name, data=draft.data)
        return self.async_update_and_abort(
            entry, self._get_reconfigure_subentry(), title=draft.name, data=draft.data
        )

    def _abort_at_limit(self) -> SubentryFlowResult:
        return self.async_abort(
            reason="too_many_runs", description_placeholders={"limit": str(MAX_RUNS)}
        )
