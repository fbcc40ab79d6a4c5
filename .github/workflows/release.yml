# A tag such as v1.2.3 builds the command for each system and drafts a release. Run by hand, it only builds.
name: Release
on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old Ubuntu, as the command needs a C library no older than the one it was linked with.
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          # With the C runtime linked in, the command needs no redistributable.
          - { runner: windows-2025, target: x86_64-pc-windows-msvc, rustflags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
      PACKAGE: landkiln-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - name: Build
        env:
          RUSTFLAGS: ${{ matrix.rustflags }}
        run: |
          rustup toolchain install stable --profile minimal --no-self-update
          cargo +stable build --release --locked --target "$TARGET"

      - name: Gather the command and the licences
        id: gather
        run: |
          mkdir "$PACKAGE"
          [ "$RUNNER_OS" != Windows ] || suffix=.exe
          cp "target/$TARGET/release/landkiln$suffix" README.md LICENSE-* "$PACKAGE"
          cargo vendor --quiet --locked crates >/dev/null
          find crates assets -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) ! -name '*.rs' \
            -exec tail -n +1 {} + >"$PACKAGE/THIRD-PARTY-LICENSES"

      # wgpu takes DXC from beside the command. Without it, Direct3D falls back to FXC, an older and slower compiler.
      - name: Add DXC
        if: runner.os == 'Windows'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download v1.8.2505.1 --repo microsoft/DirectXShaderCompiler -p dxc_2025_07_14.zip -O dxc.zip
          7z e dxc.zip "-o$PACKAGE" bin/x64/dxcompiler.dll
          7z e dxc.zip "-o$PACKAGE/dxc-licenses" 'LICEN*'
          ls "$PACKAGE/dxcompiler.dll" "$PACKAGE"/dxc-licenses/*

      - name: Install a software Vulkan driver
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends mesa-vulkan-drivers libvulkan1

      - name: Bake the pinned worlds
        id: doctor
        env:
          # So that it fails if DXC does not load.
          WGPU_DX12_COMPILER: dxc
        run: |
          "./$PACKAGE/landkiln" doctor

      - name: Pack
        id: pack
        run: |
          mkdir dist
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "dist/$PACKAGE.zip" "$PACKAGE"
          else
            tar -czf "dist/$PACKAGE.tar.gz" "$PACKAGE"
          fi

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true

      - name: Draft the release
        id: draft
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.ref_name }}
        run: |
          cd dist
          sha256sum landkiln-* >SHA256SUMS
          gh release create "$TAG" --draft --verify-tag --generate-notes landkiln-* SHA256SUMS
