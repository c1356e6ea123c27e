"""What owners do with a strip, as stories that run side by side in one house.

A story is a coroutine whose name starts with `story_`. It takes a `House`, and sets
up strips of its own. `tests/e2e/test_stories.py` runs them.
"""

import pkgutil

import pytest

for module in pkgutil.iter_modules(__path__, f"{__name__}."):
    pytest.register_assert_rewrite(module.name)
