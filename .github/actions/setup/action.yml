name: Set up
description: Installs Node and Rust. The project's scripts install the rest.

inputs:
  cache-key:
    description: Jobs with the same key share their caches. Left out, nothing is cached.
    required: false
    default: ''

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      with:
        node-version: 22
        cache: ${{ inputs.cache-key != '' && 'npm' || '' }}
    # Clippy's warnings are errors, and each release of Rust adds some. Raise this in a change that also fixes them.
    - run: |
        rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt --no-self-update
        rustup default 1.95.0
      shell: bash
    - if: inputs.cache-key != ''
      uses: Swatinem/rust-cache@v2
      with:
        workspaces: sidecar
        shared-key: ${{ inputs.cache-key }}
    - if: inputs.cache-key != ''
      uses: actions/cache@v6
      with:
        path: |
          ~/.cache/hashwright/code-server-*
          ~/.cache/hashwright/python
          .vscode-test/vscode-*
        key: tools-${{ runner.os }}-${{ inputs.cache-key }}-${{ hashFiles('scripts/lib/code-server.mjs', 'scripts/lib/system.mjs', 'test/editor/in-desktop.ts') }}
