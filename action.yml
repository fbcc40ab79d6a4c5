name: Bake with Landkiln
description: Bakes a recipe into a world folder on an Ubuntu runner, and keeps the compiled shaders for the next run.

inputs:
  recipe:
    description: A recipe file, or the name of a built-in recipe.
    required: true
  output:
    description: The folder to write.
    default: world
  arguments:
    description: More arguments for `landkiln generate`, one on each line, such as `--size=2048`. No shell reads them.
    default: ""

runs:
  using: composite
  steps:
    - name: Install a software Vulkan driver, and name the caches
      id: keys
      shell: bash
      run: |
        if [ "$RUNNER_OS" != Linux ]; then
          echo "::error::This action needs a Linux runner."
          exit 1
        fi
        if [ "$(dpkg-query -W -f '${Status}\n' mesa-vulkan-drivers libvulkan1 2>&1 | grep -c 'ok installed')" != 2 ]; then
          sudo apt-get -qq update
          sudo apt-get -qq install -y --no-install-recommends mesa-vulkan-drivers libvulkan1
        fi
        digest() { sha256sum | cut -c 1-16; }
        cd "$GITHUB_ACTION_PATH"
        sources=$(find Cargo.* build.rs assets shaders src -type f -exec sha256sum {} + | sort | digest)
        # lavapipe's machine code is for one version of Mesa and one kind of processor.
        driver=$({ dpkg-query -W mesa-vulkan-drivers; grep -m 1 -iE '^(flags|features)' /proc/cpuinfo; } | digest)
        echo "command=landkiln-command-$sources-$({ uname -m; getconf GNU_LIBC_VERSION; } | digest)" >>"$GITHUB_OUTPUT"
        echo "shaders=landkiln-shaders-$sources-$driver" >>"$GITHUB_OUTPUT"

    - uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/landkiln/bin
        key: ${{ steps.keys.outputs.command }}

    - name: Download the command, or else build it
      shell: bash
      env:
        GH_TOKEN: ${{ github.token }}
        REPOSITORY: ${{ github.action_repository }}
        REF: ${{ github.action_ref }}
      run: |
        bin=$RUNNER_TEMP/landkiln/bin
        echo "$bin" >>"$GITHUB_PATH"
        [ ! -x "$bin/landkiln" ] || exit 0
        mkdir -p "$bin"
        cd "$(mktemp -d "$RUNNER_TEMP/landkiln/download.XXXXXX")"
        name=landkiln-$(uname -m)-unknown-linux-gnu
        if [ -n "$REF" ] && gh release download "$REF" --repo "$REPOSITORY" -p "$name.tar.gz" -p SHA256SUMS; then
          sha256sum --check --ignore-missing SHA256SUMS
          tar -xzf "$name.tar.gz" -C "$bin" --strip-components 1 "$name/landkiln"
        else
          echo "::notice::No release of Landkiln was found for this ref, so it is built from source."
          cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/landkiln" --target-dir target
        fi

    - name: Name this bake's shaders
      id: bake
      shell: bash
      env:
        RECIPE: ${{ inputs.recipe }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: |
        described=$({ printf '%s\n' "$RECIPE" "$ARGUMENTS"; [ ! -f "$RECIPE" ] || cat <"$RECIPE"; } | sha256sum)
        echo "key=${described:0:16}" >>"$GITHUB_OUTPUT"

    # A stored cache never changes. So a new recipe starts from the latest, and stores its own.
    - uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/landkiln/shaders
        key: ${{ steps.keys.outputs.shaders }}-${{ steps.bake.outputs.key }}
        restore-keys: ${{ steps.keys.outputs.shaders }}-

    - name: Bake
      shell: bash
      env:
        RECIPE: ${{ inputs.recipe }}
        OUTPUT: ${{ inputs.output }}
        ARGUMENTS: ${{ inputs.arguments }}
        MESA_SHADER_CACHE_DIR: ${{ runner.temp }}/landkiln/shaders
      run: |
        mkdir -p "$MESA_SHADER_CACHE_DIR"
        mapfile -t arguments < <(grep . <<<"$ARGUMENTS")
        landkiln generate "${arguments[@]}" --output="$OUTPUT" -- "$RECIPE"
