name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      # Mounting exFAT and installing Wine need root.
      - run: sudo --preserve-env env "PATH=$PATH" "HOME=$HOME" .ci/run
      - run: sudo --preserve-env env "PATH=$PATH" "HOME=$HOME" npm run test:newest
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: screenshots
          path: out/screenshots
          overwrite: true

  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, command: npm test }
          - { os: macos-latest, command: npm test }
          - { os: ubuntu-latest, command: xvfb-run -a npm run test:desktop }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: ${{ matrix.command }}
