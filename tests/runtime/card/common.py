"""Talks to the card's websocket commands."""

import asyncio


def message(command, entity_id="light.desk", **fields):
    return {"type": f"fw1906_strip/{command}", "entity_id": entity_id, **fields}


async def events(client):
    """Return the events that arrive within a second."""
    await asyncio.sleep(1)
    await client.send_json(
        {"id": int(asyncio.get_running_loop().time()), "type": "ping"}
    )
    received = []
    while (message := await client.receive_json())["type"] != "pong":
        received.append(message.get("event"))
    return received
