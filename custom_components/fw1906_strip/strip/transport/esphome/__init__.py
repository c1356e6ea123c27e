"""An ESP that runs this project's own ESPHome firmware."""
