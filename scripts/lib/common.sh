# Sourced by every script: goes to the checkout, and sets up the cache and the basic helpers.
# shellcheck shell=bash

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

# Outside the checkout, so that a fresh clone builds warm.
cache=${PFORTE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pforte}
tools=$cache/tools
mkdir -p "$tools"
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}
export PATH=$tools/bin:$tools/npm/node_modules/.bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

# as_root PURPOSE COMMAND...
as_root() {
  local purpose=$1 answer
  shift
  if [ "$(id -u)" = 0 ]; then
    "$@"
    return
  fi
  if ! { [ -t 0 ] && has sudo; }; then fail "root is needed to $purpose. Run this as root, then try again: $*"; fi
  read -r -p "Root is needed to $purpose. Run 'sudo $*'? [y/N] " answer
  [[ $answer = [yY]* ]] || fail "stopped; nothing was changed"
  sudo "$@"
}

# install_packages WHAT DEBIAN_PACKAGE...
install_packages() {
  local what=$1
  shift
  has apt-get || fail "$what is missing. Install it, then try again."
  say "Installing $what"
  as_root "install $what" sh -c \
    "apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $* >/dev/null"
}

# unpack_program PROGRAM DEBIAN_PACKAGE
# For servers: installing their package would also start them, on port 80.
unpack_program() {
  local program=$1 package=$2 folder=$tools/$2
  has apt-get || fail "$program is missing. Install it, then try again."
  say "Unpacking Debian's $package into $tools"
  rm -rf "$folder"
  mkdir -p "$folder" "$tools/bin"
  if ! (cd "$folder" && apt-get download -qq "$package" 2>/dev/null); then
    as_root "update the list of packages" apt-get update -qq
    (cd "$folder" && apt-get download -qq "$package")
  fi
  dpkg --extract "$folder"/*.deb "$folder"
  ln -sf "$(compgen -G "$folder/usr/*bin/$program")" "$tools/bin/$program"
}
