#!/usr/bin/env bash
# Installs what is missing, once. A tool that is already on PATH at the right version is used as it is. Any other goes
# into the ignored .tools/ folder: prebuilt where it can be had, and compiled as the last resort. As root on Debian,
# the browsers and ffmpeg come from its packages.
#
#   scripts/setup.sh rust     Rust with the wasm32 standard library
#   scripts/setup.sh build    that, Trunk, wasm-bindgen and the npm packages
#   scripts/setup.sh test     that, clippy, rustfmt, the browsers and ffmpeg
set -euo pipefail
cd "$(dirname "$0")/.."

readonly TOOLS=$PWD/.tools
readonly TARGET=wasm32-unknown-unknown
# Trunk 0.22 needs a newer Rust than the oldest that Pumzi supports.
readonly TRUNK_VERSION=0.21.14
# The FHIR validator sets this floor.
readonly NODE_VERSION=20.19
readonly CONDA_RUST=("rust=1.96.0" "rust-std-$TARGET=1.96.0")
# The oldest that the command takes, Ubuntu 24.04's, and a new one.
readonly FFMPEG_VERSIONS=(5.1 6.1 8)
readonly RUST_TOOLS=(cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt)
readonly DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-llvm lld-22 rust-web-clippy rustfmt-web)
export PATH=$TOOLS/bin:$PATH

say() { echo "setup: $*"; }
fail() { say "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }
on_debian_12() { grep -qs '^12\.' /etc/debian_version; }
may_use_apt() { [ "$(id -u)" = 0 ] && has apt-get; }

apt_install() {
  say "installing Debian packages: $*"
  [ -n "${apt_is_fresh:-}" ] || apt-get update -qq
  apt_is_fresh=yes
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >"$TOOLS/apt.log" ||
    fail "apt-get failed: see $TOOLS/apt.log"
}

# link FOLDER COMMAND...
link() {
  for command in "${@:2}"; do ln -sf "$1/$command" "$TOOLS/bin/$command"; done
  hash -r
}

# conda_install NAME PACKAGE... leaves their commands in .tools/NAME/bin.
conda_install() {
  has micromamba || return 1
  say "taking $1 from conda-forge"
  micromamba create -y -q -p "$TOOLS/$1" --override-channels -c conda-forge "${@:2}" >"$TOOLS/$1.log" 2>&1
}

has_wasm_std() {
  has rustc && compgen -G "$(rustc --print sysroot)/lib/rustlib/$TARGET/lib/libstd-*.rlib" >/dev/null
}

# Debian ships the standard library's source but no wasm32 build of it for this compiler.
build_wasm_std() {
  say "building the wasm32 standard library (about a minute)"
  local crate library
  crate=$(mktemp -d)
  library=$(rustc --print sysroot)/lib/rustlib/$TARGET/lib
  (
    cd "$crate"
    cargo init -q --lib --vcs none --name empty
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
      cargo build -q --release --target $TARGET --target-dir target -Zbuild-std=std,panic_abort
    cd target/$TARGET/release/deps
    rm libempty-*
    mkdir -p "$library"
    cp ./*.rlib ./*.rmeta "$library"
  )
  rm -r "$crate"
}

use_debian_rust() {
  dpkg -s "${DEBIAN_RUST[@]}" >/dev/null 2>&1 || apt_install "${DEBIAN_RUST[@]}"
  link /usr/bin "${RUST_TOOLS[@]}"
  has_wasm_std || build_wasm_std
}

need_rust() {
  if has_wasm_std; then
    return
  elif has rustup && say "adding the wasm32 target with rustup" && rustup target add $TARGET; then
    return
  elif conda_install rust "${CONDA_RUST[@]}"; then
    link "$TOOLS/rust/bin" "${RUST_TOOLS[@]}"
  elif may_use_apt && on_debian_12; then
    use_debian_rust
  else
    fail "Rust with the $TARGET target is needed: install it from https://rustup.rs and run this again"
  fi
}

need_rust_linters() {
  cargo clippy --version >/dev/null 2>&1 && cargo fmt --version >/dev/null 2>&1 && return
  has rustup || fail "clippy and rustfmt are needed: install them as you installed Rust"
  rustup component add clippy rustfmt
}

# is_at COMMAND VERSION
is_at() { [ "$("$1" --version 2>/dev/null | cut -d' ' -f2)" = "$2" ]; }

# download COMMAND VERSION URL takes the command from its makers' archive, and fails if it does not run here.
download() {
  local folder
  folder=$(mktemp -d)
  curl --fail --silent --location --proto =https --connect-timeout 5 --max-time 300 "$3" | tar -xzC "$folder" 2>/dev/null &&
    find "$folder" -type f -name "$1" -exec mv {} "$TOOLS/bin/" \;
  rm -r "$folder"
  hash -r
  is_at "$1" "$2" && say "downloaded $1 $2"
}

# How the makers' archives name this computer. The argument is the C library of their build for Linux.
platform() {
  local processor
  processor=$(uname -m | sed s/arm64/aarch64/)
  [ "$(uname -s)" = Darwin ] && echo "$processor-apple-darwin" || echo "$processor-unknown-linux-$1"
}

# start_install COMMAND ARGUMENT... starts `cargo install` in the background. A debug build is ready many minutes
# sooner, and is fast enough.
installs=()
start_install() {
  say "compiling $1 into .tools/ (some minutes, once; log in .tools/$1.log)"
  cargo install --debug --config profile.dev.debug=false --force --root "$TOOLS" --bin "$@" >"$TOOLS/$1.log" 2>&1 &
  installs+=("$!:$1")
}

start_trunk() {
  local version=$TRUNK_VERSION releases=https://github.com/trunk-rs/trunk/releases/download
  is_at trunk $version ||
    { conda_install trunk trunk=$version && link "$TOOLS/trunk/bin" trunk; } ||
    download trunk $version "$releases/v$version/trunk-$(platform gnu).tar.gz" ||
    start_install trunk trunk@$version --locked
}

start_wasm_bindgen() {
  local version releases=https://github.com/wasm-bindgen/wasm-bindgen/releases/download
  version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  is_at wasm-bindgen "$version" ||
    download wasm-bindgen "$version" "$releases/$version/wasm-bindgen-$version-$(platform musl).tar.gz" ||
    compile_wasm_bindgen "$version"
}

compile_wasm_bindgen() {
  local crate folder=$TOOLS/wasm-bindgen
  mkdir -p "$folder/src"
  cp scripts/wasm-bindgen.rs "$folder/src/main.rs"
  cat >"$folder/Cargo.toml" <<END
package = { name = "wasm-bindgen", version = "$1", edition = "2024" }
dependencies.wasm-bindgen-cli-support = "=$1"
workspace = {}
profile.dev.debug-assertions = false
END
  # It runs at each saved change, seven times as fast if the crates that read and write WebAssembly are optimised.
  for crate in walrus wasmparser wasm-encoder wasm-bindgen-cli-support rustc-demangle; do
    echo "profile.dev.package.$crate.opt-level = 1"
  done >>"$folder/Cargo.toml"
  start_install wasm-bindgen --path "$folder"
}

finish_installs() {
  for install in ${installs[@]+"${installs[@]}"}; do
    wait "${install%:*}" || { tail -n 20 "$TOOLS/${install#*:}.log" >&2; fail "${install#*:} did not compile"; }
  done
}

need_node() {
  has node && has npm && printf '%s\n' $NODE_VERSION "$(node -p process.versions.node)" | sort -CV ||
    fail "Node.js $NODE_VERSION or later is needed: install it from https://nodejs.org and run this again"
}

need_npm_packages() {
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "installing the npm packages"
  npm ci --ignore-scripts --no-audit --no-fund
  cp package-lock.json node_modules/.installed-lock
}

need_test_programs() {
  local missing=()
  node e2e/support/programs.mjs >/dev/null 2>&1 || missing+=(chromium fonts-noto-core)
  has ffmpeg || missing+=(ffmpeg)
  has python3 || missing+=(python3)
  if may_use_apt && on_debian_12; then
    has chromium-headless-shell || missing+=(chromium-headless-shell)
    # Elsewhere the tests in these two browsers are skipped, saying so, unless they are installed.
    has firefox-esr || missing+=(firefox-esr)
    has WebKitWebDriver && has Xvfb || missing+=(webkit2gtk-driver xvfb)
  fi
  [ ${#missing[@]} = 0 ] && return
  may_use_apt || fail "the tests need more programs. On Debian: sudo apt-get install ${missing[*]}"
  apt_install "${missing[@]}"
}

# Without micromamba, the test that needs these says that it was skipped.
need_ffmpeg_versions() {
  has micromamba || return 0
  for version in "${FFMPEG_VERSIONS[@]}"; do
    [ -x "$TOOLS/ffmpeg-$version/bin/ffmpeg" ] || conda_install "ffmpeg-$version" "ffmpeg=$version" ||
      say "ffmpeg $version did not install, so its test is skipped: see .tools/ffmpeg-$version.log"
  done
}

level=${1:-}
[[ $level =~ ^(rust|build|test)$ ]] || fail "usage: scripts/setup.sh rust|build|test"
mkdir -p "$TOOLS/bin"
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT

[ "$level" = rust ] || need_node
need_rust
[ "$level" = rust ] && exit
start_wasm_bindgen
start_trunk
need_npm_packages
if [ "$level" = test ]; then
  need_rust_linters
  need_test_programs
  need_ffmpeg_versions
fi
finish_installs
