name: Firmware

on:
  workflow_call:

permissions:
  contents: read

jobs:
  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    permissions:
      contents: write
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
      - name: Build
        run: >-
          esphome -s factory_image true
          -s repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" -s ref "$GITHUB_REF_NAME"
          compile "firmware/$BOARD.yaml"
      - name: Add the image to the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          image=$(find firmware/.esphome/build -name firmware.factory.bin -print -quit)
          cp "$image" "bridge-$BOARD.factory.bin"
          gh release upload "$GITHUB_REF_NAME" "bridge-$BOARD.factory.bin" --clobber
