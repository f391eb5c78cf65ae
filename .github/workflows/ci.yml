name: CI

# What .ci/run does in turn, as parallel jobs, and the default suites on Windows and macOS.
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        # Ubuntu is pinned: the tests compare with GNU's coreutils, which later releases replace.
        include:
          - name: checks
            os: ubuntu-24.04
            command: npm run check && go run github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
          - { name: linux, os: ubuntu-24.04, command: npm test }
          - { name: ui, os: ubuntu-24.04, command: npm test -- ui }
          - { name: wine, os: ubuntu-24.04, command: npm test -- windows }
          # Mounting needs root. sudo passes on no variable that is not named, and the caches are saved as the user.
          - name: exfat
            os: ubuntu-24.04
            command: |
              sudo env "PATH=$PATH" "HOME=$HOME" CI=true GITHUB_ACTIONS=true npm test -- exfat
              sudo chown -R "$USER" . ~/.cache ~/.cargo ~/.npm
          - { name: linux-desktop, os: ubuntu-24.04, command: xvfb-run -a npm run test:desktop }
          - { name: windows, os: windows-latest, command: npm test }
          - { name: macos, os: macos-latest, command: npm test }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      # Ubuntu lets Chrome use its sandbox, but not the runner's unpackaged Chromium.
      HASHWRIGHT_BROWSER: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
        with:
          cache-key: ${{ matrix.name }}
      - run: ${{ matrix.command }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: screenshots-${{ matrix.name }}
          path: out/screenshots
          if-no-files-found: ignore
          overwrite: true
