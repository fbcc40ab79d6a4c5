# Sourced by scripts/check-platforms: gets its tools. Only `need_packages` changes the system; the rest go under $work.
# shellcheck shell=bash disable=SC2154

# need_packages PACKAGE...: installs those of Debian's packages that are missing.
need_packages() {
    local package missing=()
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] || install_packages "This part needs more packages" "${missing[@]}"
}

# holds FOLDER WORDS...: whether the folder was filled, to the end, by a call with these words.
holds() {
    [ "$(cat "$1/.holds" 2>/dev/null)" = "${*:2}" ]
}

# from_conda NAME PACKAGE...: makes $work/NAME an environment of conda-forge's packages.
from_conda() {
    local folder=$work/$1
    shift
    holds "$folder" "$@" && return
    if ! command -v micromamba >/dev/null; then
        echo "This part gets $* from conda-forge. Put micromamba on PATH: see mamba.readthedocs.io" >&2
        return 1
    fi
    rm -rf "$folder"
    micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@" >&2
    echo "$*" >"$folder/.holds"
}

# from_debian NAME SUITE ARCHITECTURE PACKAGE...: unpacks packages into $work/NAME, with all that they depend on, from
# the mirror that apt uses already.
from_debian() {
    local folder=$work/$1 suite=$2 architecture=$3 apt=$work/$1.apt mirror package
    shift
    holds "$folder" "$@" && return
    rm -rf "$folder" "$apt"
    mkdir -p "$folder" "$apt"/{lists,cache/archives}/partial
    : >"$apt/status"
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
    [ -n "$mirror" ] || { echo "apt has no Debian mirror; run apt-get update" >&2; return 1; }
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$apt/sources.list"
    local get=(apt-get -qq -o "Dir::Etc::SourceList=$apt/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::Cache=$apt/cache"
        -o "Dir::State::Lists=$apt/lists" -o "Dir::State::status=$apt/status"
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture")
    "${get[@]}" update
    "${get[@]}" install -y --download-only --no-install-recommends "${@:3}" >/dev/null
    for package in "$apt"/cache/archives/*.deb; do
        dpkg-deb -x "$package" "$folder"
    done
    # The links that Debian's installer makes, by which programs find their loader.
    for package in bin lib lib64; do
        [ -e "$folder/$package" ] || ln -s "usr/$package" "$folder/$package"
    done
    rm -r "$apt"
    echo "$*" >"$folder/.holds"
}
