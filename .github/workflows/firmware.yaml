name: Firmware

on:
  push:
    branches: ["**"]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        board: [esp32, esp32s3, wt32-eth01]
    env:
      BOARD: ${{ matrix.board }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - run: pip install --requirement requirements/esphome.txt
      # The boards take the component by git, and must get this very commit.
      - run: git branch to-build
      - name: Build
        run: >-
          esphome -s factory_image true
          -s repository "file://$GITHUB_WORKSPACE" -s ref to-build
          compile "firmware/$BOARD.yaml"
      - name: Name the image
        run: |
          image=$(find firmware/.esphome/build -name firmware.factory.bin -print -quit)
          cp "$image" "bridge-$BOARD.factory.bin"
      - uses: actions/upload-artifact@v4
        with:
          name: bridge-${{ matrix.board }}
          path: bridge-${{ matrix.board }}.factory.bin
          if-no-files-found: error
