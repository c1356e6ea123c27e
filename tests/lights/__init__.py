"""What the lights show and report, driven through real actions."""
