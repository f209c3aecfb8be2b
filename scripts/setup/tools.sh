# shellcheck shell=bash
# Finds or installs what the scripts need. Source it from the project's root.

# The command-line tool must be of exactly the library's version.
BINDGEN_VERSION=$(sed -n 's/^wasm-bindgen = { version = "=\([0-9.]*\)".*/\1/p' Cargo.toml)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/dragonlab
export PATH="$CACHE/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

say() { printf '\n== %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

fail() {
  echo "error: $*" >&2
  exit 1
}

debian_install() {
  has apt-get || fail "Install these with your system's package manager, and run this again: $*"
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  say "Installing $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# cargo_tool COMMAND CRATE VERSION. A missing tool goes where cargo puts them, so that it is on PATH afterwards.
# Another version of it is left alone, and ours goes in the cache.
cargo_tool() {
  local root=()
  if has "$1"; then
    [[ $("$1" --version) == *" $3"* ]] && return
    root=(--root "$CACHE")
  fi
  say "Compiling $1 $3, which takes a few minutes, once"
  cargo install --locked --debug --no-default-features --bin "$1" ${root[@]+"${root[@]}"} "$2@$3"
  hash -r
}

# Runs a command that compiles to WebAssembly.
with_wasm() { "$@"; }

install_wasm_target() {
  local target=wasm32-unknown-unknown
  [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] && return
  say "Adding Rust's WebAssembly target"
  rustup target add "$target" || source scripts/setup/debian-wasm.sh
}

install_build_tools() {
  has cargo || fail "Rust 1.95 or later is needed. Install it with rustup."
  has npm || fail "Node.js 20 or later is needed, with npm."
  # The site can be built without xz, but its first download is then larger.
  has xz || (debian_install xz-utils) || true
  install_wasm_target
  cargo_tool wasm-bindgen wasm-bindgen-cli "$BINDGEN_VERSION"
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "Installing the JavaScript tools"
    npm ci --no-audit --no-fund --ignore-scripts
  fi
  # The build names the folder of the downloaded crates, so it must be there first.
  cargo fetch --locked
}

# The browsers, and the real tools whose answers the tests compare with ours.
install_test_tools() {
  local missing=() pair
  for pair in bison byacc flex gcc nasm dosbox chromium dot:graphviz pdflatex:texlive-latex-base; do
    has "${pair%:*}" || missing+=("${pair#*:}")
  done
  has firefox-esr || has firefox || missing+=(firefox-esr)
  [[ $(gcc -print-file-name=libfl.a 2>/dev/null) == /* ]] || missing+=(libfl-dev)
  kpsewhich tikz.sty >/dev/null 2>&1 || missing+=(texlive-pictures)
  [ ${#missing[@]} = 0 ] || debian_install "${missing[@]}"
  if ! cargo clippy --version >/dev/null 2>&1 || ! cargo fmt --version >/dev/null 2>&1; then
    rustup component add clippy rustfmt
  fi
}
