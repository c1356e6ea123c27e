"""The error that the layers below Home Assistant raise."""


class StripError(Exception):
    """A problem that users can fix, named by its translation key."""

    def __init__(self, key: str, **placeholders: object) -> None:
        """Keep the key and the values that its message shows."""
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
        details = ", ".join(f"{name}: {value}" for name, value in placeholders.items())
        summary = key.replace("_", " ")
        super().__init__(f"{summary} ({details})" if details else summary)
