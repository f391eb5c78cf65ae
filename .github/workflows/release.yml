name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: win32-x64, os: windows-latest }
          - { target: win32-arm64, os: windows-11-arm }
          - { target: darwin-x64, os: macos-latest }
          - { target: darwin-arm64, os: macos-latest }
          - { target: linux-x64, os: ubuntu-latest }
          - { target: linux-arm64, os: ubuntu-24.04-arm }
          - { target: linux-armhf, os: ubuntu-latest, emulator: qemu-arm -L /usr/arm-linux-gnueabihf }
          - { target: alpine-x64, os: ubuntu-latest }
          - { target: alpine-arm64, os: ubuntu-24.04-arm }
          - { target: web, os: ubuntu-latest }
          - { target: universal, os: ubuntu-latest }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      HASHWRIGHT_EMULATOR: ${{ matrix.emulator }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: test "v$(node -p 'require("./package.json").version')" = "$GITHUB_REF_NAME"
      - if: runner.os == 'Linux'
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install cargo-zigbuild ziglang
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - if: matrix.emulator
        run: sudo apt-get update && sudo apt-get install -y qemu-user libc6-armhf-cross
      - run: npm run package -- --release --target "$TARGET"
      - if: matrix.target != 'web' && matrix.target != 'universal'
        run: node scripts/check-sidecar.mjs "out/stage/$TARGET/dist/bin/"*
      - uses: actions/upload-artifact@v4
        with:
          name: vsix-${{ matrix.target }}
          path: '*.vsix'

  publish:
    needs: [ci, package]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      HAS_MARKETPLACE_TOKEN: ${{ secrets.VSCE_PAT != '' }}
      HAS_OPEN_VSX_TOKEN: ${{ secrets.OVSX_PAT != '' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: vsix-*
          merge-multiple: true
      - run: npm run build
      - run: node dist/cli.js hash -- *.vsix > SHA256SUMS && sha256sum --check --strict SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --notes-file CHANGELOG.md ./*.vsix SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
      - if: env.HAS_MARKETPLACE_TOKEN == 'true'
        run: npx vsce publish --skip-duplicate --packagePath ./*.vsix
        env:
          VSCE_PAT: ${{ secrets.VSCE_PAT }}
      - if: env.HAS_OPEN_VSX_TOKEN == 'true'
        run: npx --yes ovsx@0.10 publish --skip-duplicate --packagePath ./*.vsix
        env:
          OVSX_PAT: ${{ secrets.OVSX_PAT }}
