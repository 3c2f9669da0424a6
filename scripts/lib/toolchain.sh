# Rust, its WASM target and cargo-leptos, each installed if missing. The usual downloads are tried
# first; where only package registries can be reached, the same comes from those.
# shellcheck shell=bash

wasm_target=wasm32-unknown-unknown
# For the WASM, its tools and the lints. The server alone builds with `rust-version` of Cargo.toml.
oldest_rust=1.96
cargo_leptos_version=0.3.11
binaryen_version=132.0.0

is_recent() {
  local version
  version=$("$1" --version 2>/dev/null | cut -d' ' -f2)
  [ -n "$version" ] && printf '%s\n' "$oldest_rust" "$version" | sort -CV
}

builds_wasm() {
  is_recent "$1" && compgen -G "$("$1" --print target-libdir --target $wasm_target)/libstd-*.rlib" >/dev/null
}

rust_from_rustup() {
  if ! has rustup; then
    say "Installing rustup"
    curl --proto '=https' -fsS --connect-timeout 10 https://sh.rustup.rs |
      sh -s -- -y --no-modify-path --default-toolchain none || return
    hash -r
  fi
  if is_recent rustc; then
    say "Adding Rust's WASM target"
    rustup target add $wasm_target
  else
    say "Installing Rust $oldest_rust for this folder"
    rustup toolchain install "$oldest_rust" --no-self-update --profile minimal \
      --component clippy,rustfmt --target $wasm_target && rustup override set "$oldest_rust"
  fi
}

ensure_rust() {
  if ! { has cc && has make && has curl; }; then install_packages "a C compiler and curl" build-essential curl ca-certificates; fi
  builds_wasm rustc && return
  if ! builds_wasm /usr/bin/rustc; then
    rust_from_rustup && builds_wasm rustc && return
    has apt-get || fail "Rust $oldest_rust with the $wasm_target target is missing. Install it, then try again."
    say "rustup could not help, so installing Debian's Rust and building its WASM target (about 2 minutes)"
    as_root "install Debian's Rust" scripts/offline-toolchain
  fi
  if has rustup; then
    say "Using Debian's Rust in this folder"
    rustup toolchain list | grep -q '^debian' || rustup toolchain link debian /usr
    rustup override set debian 2>/dev/null
  fi
  builds_wasm rustc || fail "$(command -v rustc) is not Rust $oldest_rust or later with the $wasm_target target"
}

ensure_node() {
  has npm || install_packages "Node.js" nodejs npm
  if ! node -e 'process.exit(+(parseInt(process.versions.node) < 20))'; then
    say "Installing Node.js 22 into $tools, since this one is older than 20"
    npm install --silent --prefix "$tools/npm" node@22
    hash -r
  fi
}

ensure_test_packages() {
  ensure_node
  if [ ! end2end/node_modules/.package-lock.json -nt end2end/package-lock.json ]; then
    say "Installing the browser tests' packages"
    npm ci --silent --prefix end2end
  fi
}

# Unoptimised, because these tools take far longer to optimise than they will ever run.
install_tool() {
  local toolchain
  toolchain=$(rustup show active-toolchain 2>/dev/null | cut -d' ' -f1) || true
  env -u CARGO_TARGET_DIR ${toolchain:+RUSTUP_TOOLCHAIN="$toolchain"} \
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --root "$tools" "$@"
}

ensure_cargo_leptos() {
  [ "$(cargo-leptos --version 2>/dev/null)" = "cargo-leptos $cargo_leptos_version" ] && return
  say "Installing cargo-leptos into $tools (5 to 10 minutes, once)"
  if curl -fsI --connect-timeout 5 -o /dev/null https://github.com; then
    install_tool --locked cargo-leptos --version $cargo_leptos_version
    touch "$tools/can-download"
  else
    install_tool --locked cargo-leptos --version $cargo_leptos_version --features no_downloads
  fi
}

# What cargo-leptos would otherwise download.
ensure_wasm_tools() {
  local version
  version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
    say "Installing wasm-bindgen $version into $tools (about 3 minutes, once)"
    install_tool wasm-bindgen-cli --bin wasm-bindgen --version "$version"
  fi
  if [ ! -x "$tools/npm/node_modules/.bin/wasm-opt" ]; then
    ensure_node
    say "Installing wasm-opt into $tools"
    npm install --silent --prefix "$tools/npm" "binaryen@$binaryen_version"
  fi
}

# Cargo goes by file times, so it would take another checkout's newer build for this one's.
claim_build_cache() {
  local owner=$CARGO_TARGET_DIR/checkout
  if [ "$(cat "$owner" 2>/dev/null)" != "$PWD" ]; then
    touch build.rs src/lib.rs examples/*.rs {app,frontend}/src/lib.rs server/build.rs server/src/main.rs
    mkdir -p "$CARGO_TARGET_DIR"
    echo "$PWD" >"$owner"
  fi
}

# Always optimised: it is small, and its size is what users get. The binary embeds it.
build_wasm() {
  ensure_rust
  ensure_cargo_leptos
  claim_build_cache
  say "Building the WASM"
  local build=(cargo leptos build --release --frontend-only --lib-cargo-args=--locked)
  if [ -e "$tools/can-download" ] && "${build[@]}"; then return; fi
  ensure_wasm_tools
  "${build[@]}"
}
