"""Texts that users have typed."""

import re
import unicodedata

MARKUP = re.compile(r"[\\`*_~\[\]<>&|]|:(?=//)|(?<=www)\.|@")

# Unicode counts these as letters or symbols, but they show nothing.
BLANKS = "\u115f\u1160\u2800\u3164\uffa0"


def escape(text: str) -> str:
    """Return Markdown that shows the text as it is."""
    return MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def is_visible(text: str) -> bool:
    """Return whether a text has more than spaces, marks and control characters."""
    return any(c not in BLANKS and unicodedata.category(c)[0] in "LNPS" for c in text)
