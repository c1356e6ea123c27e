"""From an action to a call, and the state writes after it."""
