"""Keeps users' text as text where the frontend reads Markdown."""

import re

MARKUP = re.compile(r"[\\`*_~\[\]<>&|]|:(?=//)|(?<=www)\.|@")


def escape(text: str) -> str:
    """Return Markdown that shows the text as it is."""
    return MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
