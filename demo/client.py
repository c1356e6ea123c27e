"""A client for Home Assistant's REST and websocket APIs."""

import asyncio
from collections.abc import Mapping
import itertools
import time
from typing import Any

import aiohttp

from .waiting import PATIENCE, wait_until

DOMAIN = "fw1906_strip"
FLOWS = "/api/config/config_entries"
TOKEN_MARGIN = 300

type Json = dict[str, Any]


class ApiError(Exception):
    """Home Assistant refused a request."""

    def __init__(self, code: str, message: str) -> None:
        """Keep the websocket error code or the HTTP status."""
        super().__init__(f"{code}: {message}")
        self.code = code


class Client:
    """One user's session. It outlives restarts of Home Assistant."""

    def __init__(self, url: str) -> None:
        """Prepare a session that is not logged in yet."""
        self.url = url
        self.client_id = f"{url}/"
        self._http: aiohttp.ClientSession | None = None
        self._tokens: Json = {}
        self._socket: aiohttp.ClientWebSocketResponse | None = None
        self._reader: asyncio.Task[None] | None = None
        self._connecting = asyncio.Lock()
        self._ids = itertools.count(1)
        self._replies: dict[int, asyncio.Future[Json]] = {}
        self._events: dict[int, asyncio.Queue[Json]] = {}

    async def close(self) -> None:
        """Close all connections. The next request opens new ones."""
        if self._socket and self._reader:
            await self._socket.close()
            await self._reader
        if self._http:
            await self._http.close()
        self._http = self._socket = self._reader = None

    @property
    def logged_in(self) -> bool:
        """Return whether there is a token."""
        return bool(self._tokens)

    async def onboard(self, username: str, password: str) -> None:
        """Create the owner of a new instance, and log in as them."""
        owner = {
            "name": username.title(),
            "username": username,
            "password": password,
            "client_id": self.client_id,
            "language": "en",
        }
        reply = await self.request("POST", "/api/onboarding/users", json=owner)
        await self._grant(grant_type="authorization_code", code=reply["auth_code"])

    async def log_in(self, username: str, password: str) -> None:
        """Log in as an existing user."""
        client = {"client_id": self.client_id}
        start = {"handler": ["homeassistant", None], "redirect_uri": self.client_id}
        flow = await self.request("POST", "/auth/login_flow", json=client | start)
        reply = await self.request(
            "POST",
            f"/auth/login_flow/{flow['flow_id']}",
            json=client | {"username": username, "password": password},
        )
        if reply["type"] != "create_entry":
            raise ApiError("invalid_auth", f"{username} could not log in")
        await self._grant(grant_type="authorization_code", code=reply["result"])

    async def tokens(self) -> Json:
        """Return fresh tokens, in the form that the frontend stores them."""
        if self._tokens["expires"] / 1000 < time.time() + TOKEN_MARGIN:
            await self._grant(
                grant_type="refresh_token", refresh_token=self._tokens["refresh_token"]
            )
        return self._tokens

    async def _grant(self, **grant: str) -> None:
        form = grant | {"client_id": self.client_id}
        reply = await self.request("POST", "/auth/token", data=form)
        self._tokens |= reply | {
            "hassUrl": self.url,
            "clientId": self.client_id,
            "expires": (time.time() + reply["expires_in"]) * 1000,
        }

    def _session(self) -> aiohttp.ClientSession:
        if self._http is None:
            self._http = aiohttp.ClientSession(self.url)
        return self._http

    async def request(self, method: str, path: str, **options: Any) -> Any:
        """Send a request without a token, and return the JSON reply."""
        async with self._session().request(method, path, **options) as response:
            if not response.ok:
                raise ApiError(str(response.status), await response.text())
            return await response.json()

    async def rest(self, method: str, path: str, body: object = None) -> Any:
        """Call the REST API."""
        token = (await self.tokens())["access_token"]
        headers = {"Authorization": f"Bearer {token}"}
        return await self.request(method, path, json=body, headers=headers)

    async def ws(self, command: str, /, **fields: Any) -> Any:
        """Run a websocket command and return its result."""
        return await self._send(command, fields)

    async def subscribe(self, command: str, /, **fields: Any) -> asyncio.Queue[Json]:
        """Return a queue of a subscription's events, fed until the socket closes."""
        events: asyncio.Queue[Json] = asyncio.Queue()
        await self._send(command, fields, events)
        return events

    async def _send(
        self, command: str, fields: Json, events: asyncio.Queue[Json] | None = None
    ) -> Any:
        socket = await self._connect()
        number = next(self._ids)
        pending = self._replies[number] = asyncio.get_running_loop().create_future()
        if events is not None:
            self._events[number] = events
        try:
            await socket.send_json({"id": number, "type": command, **fields})
            reply = await pending
        finally:
            del self._replies[number]
        if not reply["success"]:
            raise ApiError(reply["error"]["code"], reply["error"]["message"])
        return reply.get("result")

    async def _connect(self) -> aiohttp.ClientWebSocketResponse:
        async with self._connecting:
            if self._socket is None or self._socket.closed:
                token = (await self.tokens())["access_token"]
                socket = await self._session().ws_connect(
                    "/api/websocket", max_msg_size=0
                )
                await socket.receive_json()
                await socket.send_json({"type": "auth", "access_token": token})
                if (reply := await socket.receive_json())["type"] != "auth_ok":
                    raise ApiError(reply["type"], reply["message"])
                self._socket = socket
                self._reader = asyncio.create_task(self._read(socket))
            return self._socket

    async def _read(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        async for packet in socket:
            if packet.type is not aiohttp.WSMsgType.TEXT:
                continue
            message = packet.json()
            if message["type"] == "event":
                if events := self._events.get(message["id"]):
                    events.put_nowait(message["event"])
            elif (reply := self._replies.get(message["id"])) and not reply.done():
                reply.set_result(message)
        self._events.clear()
        for reply in self._replies.values():
            if not reply.done():
                reply.set_exception(ConnectionError("The websocket closed"))

    async def call(self, action: str, /, **data: Any) -> None:
        """Run an action such as `light.turn_on`, and wait until it is done."""
        domain, service = action.split(".")
        await self.ws("call_service", domain=domain, service=service, service_data=data)

    async def states(self) -> dict[str, Json]:
        """Return every state by its entity id."""
        return {state["entity_id"]: state for state in await self.ws("get_states")}

    async def state(self, entity_id: str) -> Json | None:
        """Return one entity's state, or None if there is no such entity."""
        try:
            state: Json = await self.rest("GET", f"/api/states/{entity_id}")
        except ApiError as error:
            if error.code != "404":
                raise
            return None
        return state

    async def wait_for_state(
        self, entity_id: str, *wanted: str, within: float = PATIENCE
    ) -> Json:
        """Wait until an entity has one of some states, and return that state."""
        seen: Json = {}

        async def reached() -> bool:
            nonlocal seen
            seen = await self.state(entity_id) or {}
            return seen.get("state") in wanted

        await wait_until(
            reached,
            lambda: f"{entity_id} is {seen.get('state')}, not {' or '.join(wanted)}",
            within,
        )
        return seen

    async def config_flow(self, *steps: Json, entry_id: str | None = None) -> Json:
        """Walk the config flow, or an entry's reconfigure flow. Return where it is."""
        start = {"handler": DOMAIN} | ({"entry_id": entry_id} if entry_id else {})
        return await self._walk(f"{FLOWS}/flow", start, steps)

    async def options_flow(self, entry_id: str, *steps: Json) -> Json:
        """Walk an entry's options flow, and return where it is."""
        return await self._walk(f"{FLOWS}/options/flow", {"handler": entry_id}, steps)

    async def subentry_flow(
        self,
        entry_id: str,
        *steps: Json,
        subentry_id: str | None = None,
        kind: str = "segment",
    ) -> Json:
        """Walk the flow that adds or edits a segment or a run. Return where it is."""
        start: Json = {"handler": [entry_id, kind]}
        if subentry_id:
            start["subentry_id"] = subentry_id
        return await self._walk(f"{FLOWS}/subentries/flow", start, steps)

    async def answer(
        self, form: Json, changes: Json, path: str = f"{FLOWS}/flow"
    ) -> Json:
        """Submit a form as a person does: as it is filled in, but for some changes."""
        answers = _filled_in(form.get("data_schema") or []) | changes
        result: Json = await self.rest("POST", f"{path}/{form['flow_id']}", answers)
        return result

    async def _walk(self, path: str, start: Json, steps: tuple[Json, ...]) -> Json:
        result: Json = await self.rest("POST", path, start)
        for step in steps:
            if result.get("errors") or result["type"] in {"abort", "create_entry"}:
                break
            result = await self.answer(result, step, path)
        return result

    async def add_strip(
        self,
        name: str,
        *,
        port: int,
        chip_count: int,
        chip: str = "fw1906",
        wiring: str = "CWXGRB",
        lights: str = "halves",
        host: str = "127.0.0.1",
        send_only: bool = True,
        enable_lights: bool = True,
        max_current_ma: int = 0,
        **fields: Any,
    ) -> str:
        """Set up a strip behind a bridge, and return the id of its entry."""
        strip = {"name": name, "chip": chip, "chip_count": chip_count, **fields}
        if lights == "halves" and len(wiring) <= len("RGB"):
            lights = "pixels"
        result = await self.config_flow(
            {"next_step_id": "bridge"},
            {"host": host, "port": port, "send_only": send_only},
            strip | {"max_current_ma": max_current_ma},
            {"wiring": "other", "lights": lights, "enable_lights": enable_lights},
            {"wiring": wiring},
            # A WLED has one more form.
            {},
        )
        return str(_created(result)["result"]["entry_id"])

    async def add_run(
        self,
        entry_id: str,
        name: str,
        *,
        port: int,
        chip_count: int,
        wiring: str = "CWXGRB",
        **fields: Any,
    ) -> None:
        """Add a run behind a plain DDP receiver on loopback. The strip then reloads."""
        result = await self.subentry_flow(
            entry_id,
            {"next_step_id": "bridge"},
            {"host": "127.0.0.1", "port": port, "send_only": True},
            {"name": name, "chip_count": chip_count, **fields},
            {"wiring": "other"},
            {"wiring": wiring},
            kind="run",
        )
        _created(result)

    async def add_segment(
        self, entry_id: str, name: str, first: int, last: int, **fields: Any
    ) -> str:
        """Add a segment, wait until its light works, and return that entity id."""
        before = await self._subentry_ids(entry_id)
        step = {"name": name, "first": first, "last": last, **fields}
        _created(await self.subentry_flow(entry_id, step))
        (subentry_id,) = await self._subentry_ids(entry_id) - before

        async def lights() -> list[str]:
            return [
                entity["entity_id"]
                for entity in await self.ws("config/entity_registry/list")
                if entity["config_subentry_id"] == subentry_id
                and entity["entity_id"].startswith("light.")
            ]

        await wait_until(lights, f"The segment {name} got no light")
        (entity_id,) = await lights()
        await self.wait_for_state(entity_id, "on", "off")
        return entity_id

    async def _subentry_ids(self, entry_id: str) -> set[str]:
        subentries = await self.ws("config_entries/subentries/list", entry_id=entry_id)
        return {subentry["subentry_id"] for subentry in subentries}

    async def reload_entry(self, entry_id: str) -> None:
        """Reload an entry."""
        await self.rest("POST", f"{FLOWS}/entry/{entry_id}/reload")

    async def remove_entry(self, entry_id: str) -> None:
        """Remove an entry."""
        await self.rest("DELETE", f"{FLOWS}/entry/{entry_id}")

    async def save_scene(self, scene_id: str, name: str, *entity_ids: str) -> str:
        """Save lights as they are, like the scene editor. Return the scene's entity."""
        states = await self.states()
        entities = {
            entity_id: states[entity_id]["attributes"]
            | {"state": states[entity_id]["state"]}
            for entity_id in entity_ids
        }
        scene = {"name": name, "entities": entities}
        await self.rest("POST", f"/api/config/scene/config/{scene_id}", scene)

        async def scenes() -> list[str]:
            return [
                entity_id
                for entity_id, state in (await self.states()).items()
                if entity_id.startswith("scene.")
                and state["attributes"].get("id") == scene_id
            ]

        await wait_until(scenes, f"The scene {name} was not loaded")
        return (await scenes())[0]

    async def save_dashboard(
        self, url_path: str, title: str, config: Mapping[str, Any]
    ) -> None:
        """Create or replace a dashboard. Its path must hold a hyphen."""
        dashboards = await self.ws("lovelace/dashboards/list")
        if all(dashboard["url_path"] != url_path for dashboard in dashboards):
            await self.ws(
                "lovelace/dashboards/create",
                url_path=url_path,
                title=title,
                icon="mdi:led-strip-variant",
            )
        await self.ws("lovelace/config/save", url_path=url_path, config=config)


def _filled_in(fields: list[Json]) -> Json:
    return {
        field["name"]: value
        for field in fields
        if (value := field.get("description", {}).get("suggested_value")) is not None
    }


def _created(result: Json) -> Json:
    if result["type"] != "create_entry":
        reason = result.get("errors") or result.get("reason")
        raise ApiError("flow", f"Stopped at step {result.get('step_id')}: {reason}")
    return result
