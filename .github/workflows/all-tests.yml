name: All tests

# Every night, and before a release. Nothing is cached, so this also proves the set-up of a fresh machine.
on:
  schedule:
    - cron: '17 3 * * *'
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # Mounting exFAT needs root. sudo passes on no variable that is not named.
          - os: ubuntu-24.04
            command: sudo env "PATH=$PATH" "HOME=$HOME" CI=true GITHUB_ACTIONS=true HASHWRIGHT_BROWSER=/usr/bin/google-chrome npm run test:all
          - { os: windows-latest, command: 'npm run test:all' }
          - { os: macos-latest, command: 'npm run test:all' }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
      - run: ${{ matrix.command }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: screenshots-all-${{ matrix.os }}
          path: out/screenshots
          if-no-files-found: ignore
          overwrite: true
