# Sourced by scripts/run, scripts/test and .ci/run: installs what a new Debian or Ubuntu machine lacks.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Where rustup puts cargo, for a shell that was opened before Rust was installed.
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
command -v cargo >/dev/null || { echo "cargo is not on PATH; install Rust first" >&2; exit 1; }

# install_packages REASON PACKAGE...
install_packages() {
    local reason=$1 as_root=()
    shift
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
        echo "$reason, and this script needs apt-get and root or sudo to mend that. Install: $*" >&2
        return 1
    fi
    echo "$reason: installing $*" >&2
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    # One broken source fails the update, though the others may have all that is needed.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "$@" >/dev/null
}

# build CARGO-ARGUMENTS...: builds in release mode, and sets $landkiln to the command's path.
build() {
    if [ "$(uname)" = Linux ] && ! command -v cc >/dev/null; then
        install_packages "No linker found" gcc libc6-dev
    fi
    cargo "$@" --release --manifest-path "$root/Cargo.toml"
    landkiln=$(cargo metadata --no-deps --format-version 1 --manifest-path "$root/Cargo.toml" |
        sed 's/.*"target_directory":"\([^"]*\)".*/\1/')/release/landkiln
}

# Installs the software Vulkan driver if the built command finds no adapter.
ensure_adapter() {
    local status=0
    "$landkiln" adapters >/dev/null 2>&1 || status=$?
    if [ "$status" = 3 ]; then
        install_packages "No GPU adapter found" mesa-vulkan-drivers libvulkan1 || exit 3
    fi
}
