"""Stands in for a conversation agent: its action calls a tool of the Assist API."""

from homeassistant.core import SupportsResponse
from homeassistant.helpers import llm


async def async_setup(hass, config):
    async def call_tool(call):
        context = llm.LLMContext("test", call.context, "en", "conversation", None)
        api = await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)
        tool_input = llm.ToolInput(call.data["tool"], call.data["args"])
        return (await api.async_call_tool(tool_input)).data

    hass.services.async_register(
        "scripted_agent",
        "call_tool",
        call_tool,
        supports_response=SupportsResponse.ONLY,
    )
    return True
