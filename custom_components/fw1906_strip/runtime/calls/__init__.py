"""From an action to a batch, and the state writes after it."""
