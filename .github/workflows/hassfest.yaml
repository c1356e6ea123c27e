name: hassfest

on:
  push:
    branches: [main]
  pull_request:
  # The rules change even when this repository does not.
  schedule:
    - cron: "23 4 * * 1"

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: home-assistant/actions/hassfest@master
