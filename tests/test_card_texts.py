"""The card's scripts and the translations name the same texts."""

import re

from .source import INTEGRATION, TEXTS, leaves

SOURCE = "".join(path.read_text() for path in INTEGRATION.glob("frontend/**/*.js"))
KEYS = {".".join(path) for path, _ in leaves(TEXTS["config_panel"]["card"])}


def test_every_text_exists_and_is_used():
    named = set(re.findall(r'\btext\("([\w.]+)"', SOURCE))
    # Such as `color.${key}`.
    patterns = [
        re.sub(r"\$\{.*?\}", r"\\w+", template)
        for template in re.findall(r"\btext\(`(.+?)`", SOURCE)
    ]
    computed = {key for key in KEYS if re.fullmatch("|".join(patterns), key)}

    assert named | computed == KEYS
