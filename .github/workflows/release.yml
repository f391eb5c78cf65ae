name: Release

# Every step can be run again: a second run replaces the release's files, and skips what a registry already has.
on:
  push:
    tags: ['v*']

permissions:
  contents: read

concurrency: release

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  all-tests:
    uses: ./.github/workflows/all-tests.yml

  package:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      # What is published is built from no cache.
      - uses: ./.github/actions/setup
      - run: test "v$(node -p 'require("./package.json").version')" = "$GITHUB_REF_NAME"
      - run: npm run package -- --all --release
      - name: Check that the README kept its pictures
        run: unzip -p hashwright-web-*.vsix extension/readme.md | grep -F "/raw/$GITHUB_SHA/media/"
      - uses: actions/upload-artifact@v7
        with:
          name: packages
          path: '*.vsix'
          overwrite: true

  # The very binaries that are published, each on a real machine of its kind.
  vectors:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: win32-x64, os: windows-latest }
          - { target: win32-arm64, os: windows-11-arm }
          - { target: darwin-x64, os: macos-15-intel }
          - { target: darwin-arm64, os: macos-latest }
          - { target: linux-arm64, os: ubuntu-24.04-arm }
          - { target: alpine-arm64, os: ubuntu-24.04-arm }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/download-artifact@v8
        with:
          name: packages
      - run: |
          unzip -q hashwright-"$TARGET"-*.vsix -d unpacked
          chmod +x unpacked/extension/dist/bin/*
          node scripts/check-sidecar.mjs "$TARGET" unpacked/extension/dist/bin/*

  publish:
    needs: [ci, all-tests, vectors]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      contents: write
      id-token: write
    env:
      HAS_OPEN_VSX_TOKEN: ${{ secrets.OVSX_PAT != '' }}
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@v8
        with:
          name: packages
      - run: npm run build
      - run: node dist/cli.js hash -- *.vsix > SHA256SUMS && sha256sum --check --strict SHA256SUMS
      - run: |
          gh release view "$GITHUB_REF_NAME" > /dev/null || gh release create "$GITHUB_REF_NAME" --notes-file CHANGELOG.md
          gh release upload "$GITHUB_REF_NAME" --clobber ./*.vsix SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
      - if: vars.AZURE_CLIENT_ID != ''
        uses: azure/login@v3
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          allow-no-subscriptions: true
      - if: vars.AZURE_CLIENT_ID != ''
        run: npx vsce publish --azure-credential --skip-duplicate --packagePath ./*.vsix
      - if: env.HAS_OPEN_VSX_TOKEN == 'true'
        # The first command fails once the namespace exists. If it fails for another reason, so does the second.
        run: |
          npx --yes ovsx@1 create-namespace "$(node -p 'require("./package.json").publisher')" || true
          npx --yes ovsx@1 publish --skip-duplicate --packagePath ./*.vsix
        env:
          OVSX_PAT: ${{ secrets.OVSX_PAT }}
