"""Adding the card, its options and its language."""

from playwright.async_api import expect

from demo.strip import BLUE, DARK, RED
from demo.waiting import wait_until

from .common import BROWSER_TEST, COUNT, DASHBOARD, DESK, card_config

pytestmark = BROWSER_TEST


async def open_picker(picker):
    """Open one of Home Assistant's pickers, and wait for the end of its animation.

    It loses a choice that is made sooner. Playwright waits only until nothing moves,
    and on a busy machine nothing does before the animation starts.
    """
    await picker.evaluate(
        """picker => {
            picker.opened = new Promise(done => {
                picker.addEventListener("picker-opened", () => done(), {once: true});
            });
        }"""
    )
    await picker.click()
    await picker.evaluate("picker => picker.opened")


async def saved_cards(room):
    async def cards():
        config = await room.client.ws("lovelace/config", url_path=DASHBOARD)
        return config["views"][0]["sections"][0]["cards"]

    await wait_until(cards)
    return await cards()


async def test_options_hide_the_controls(room):
    strip = await room.add_strip()
    await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    card = await room.open_card(
        {"show_palette": False, "show_brightness": False, "show_segments": False}
    )

    await expect(card.root.get_by_role("radio")).to_have_count(0)
    await expect(card.brightness).to_have_count(0)
    await expect(card.picture).to_have_text("")
    await expect(card.tools).to_have_count(0)
    await card.drag(await card.spot(1), await card.spot(5))
    await card.power.click()
    await strip.wait_for(lambda _: len(strip.lit) == COUNT)
    assert await card.actions() == [("light.turn_on", None)]


async def wait_until_known(page, light):
    """Wait for a new entity's integration, which the frontend hears of a bit late."""
    await page.wait_for_function(
        "id => document.querySelector('home-assistant').hass?.entities?.[id]", arg=light
    )


async def test_card_picker_and_editor(room):
    await room.add_strip(lights="halves")
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    page = (await room.open()).page
    await wait_until_known(page, lamp)

    await page.get_by_role("button", name="Edit dashboard").click()
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_role("tab", name="By card").click()
    await page.locator("hui-card-picker").get_by_role("textbox").first.fill("FW1906")
    entry = page.locator("hui-card-picker .card", has_text="FW1906 strip")
    await expect(entry.get_by_label("Pixels")).to_be_visible()
    await entry.click()

    editor = page.locator("fw1906-strip-card-editor")
    await open_picker(editor.locator("ha-entity-picker"))
    choices = editor.locator("ha-picker-combo-box ha-combo-box-item")
    await expect(choices).to_have_count(2)
    await choices.filter(has_text="Lamp").click()
    await expect(choices).to_have_count(0)
    preview = page.locator("hui-dialog-edit-card fw1906-strip-card")
    await expect(preview).not_to_contain_text("Desk")
    await editor.get_by_role("textbox", name="Name").fill("Reading light")
    await expect(preview).to_contain_text("Reading light")
    await (
        editor.locator("ha-selector-boolean", has_text="Show brightness")
        .locator("ha-switch")
        .click()
    )
    await expect(preview.get_by_label("Brightness")).to_be_hidden()
    await page.get_by_role("button", name="Save").click()

    assert await saved_cards(room) == [
        card_config(entity=lamp, name="Reading light", show_brightness=False)
    ]


async def test_in_the_editor_the_tools_follow_painting_until_they_are_set(room):
    await room.add_strip()
    page = (await room.open(card_config())).page
    await page.get_by_role("button", name="Edit dashboard").click()
    await page.locator("hui-card-edit-mode").click()
    switches = page.locator("fw1906-strip-card-editor ha-selector-boolean")
    painting, tools = (
        switches.filter(has_text=label).locator("ha-switch")
        for label in ("Allow painting", "Offer effects")
    )

    await painting.click()
    await expect(tools).to_have_js_property("checked", value=False)
    await tools.click()
    await page.get_by_role("button", name="Save").click()
    await expect(switches).to_have_count(0)
    assert await saved_cards(room) == [card_config(show_palette=False, show_tools=True)]


async def test_adding_it_by_entity(room):
    await room.add_strip(lights="halves")
    page = (await room.open()).page
    await wait_until_known(page, DESK)

    await page.get_by_role("button", name="Edit dashboard").click()
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_placeholder("Search entities").last.fill("Desk")
    dialog = page.locator("hui-dialog-create-card")
    await dialog.get_by_text("Desk", exact=True).first.click()
    suggestion = dialog.locator("hui-suggestion-card").last
    await expect(suggestion).to_contain_text("FW1906 strip")
    await suggestion.click()

    assert await saved_cards(room) == [card_config()]


async def test_tools_without_painting(room):
    await room.add_strip()
    card = await room.open_card({"show_palette": False, "show_tools": True})

    await card.tools.click()
    await expect(card.root.get_by_role("tab")).to_have_text(["Effects", "Scenes"])


async def test_painting_without_tools(room):
    strip = await room.add_strip()
    await room.paint("blue", 12, 12, layer="doorbell")
    card = await room.open_card({"show_tools": False, "open_tool": "effects"})

    await card.page.mouse.click(*await card.spot(1))
    await strip.wait_for_pixels([RED, *[DARK] * 10, BLUE])
    await expect(card.tools).to_have_count(0)
    await expect(card.root).not_to_contain_text("doorbell")


async def test_speaks_the_users_language_and_else_english(room):
    await room.add_strip()
    await room.turn_on(brightness_pct=50)
    card = await room.open_card(locale="gsw")

    await expect(card.button("Füllen")).to_be_visible()
    await expect(card.root).to_contain_text("50\N{NO-BREAK SPACE}%")
    await card.page.mouse.move(*await card.spot(2))
    await expect(card.caption).to_have_text("Von 12 das 2. · 2700 K white")
    await card.page.mouse.click(*await card.spot(2))
    await expect(card.caption).to_have_text("Von 12 das 2. · in Rot gemalt")

    # A refusal comes from the server in English, with the key of its text.
    await room.client.ws(
        "config_entries/disable", entry_id=room.entry_id, disabled_by="user"
    )
    await expect(card.notice).not_to_be_empty()
    await card.root.locator(".content").dispatch_event(
        "keydown", {"key": "z", "ctrlKey": True}
    )
    await expect(card.error).to_have_text("light.desk ist nicht geladen.")


async def test_speaks_spanish_in_latin_america(room):
    await room.add_strip()
    card = await room.open(card_config(open_tool="effects"), locale="es-419")

    await expect(card.root.get_by_role("tab", name="Efectos")).to_be_visible()
    await expect(card.button("Fuego")).to_be_visible()
