# Sourced by the scripts beside it, from the project's root. Brings a fresh Debian machine up to what they need.
# shellcheck shell=bash

# Installs those of the given Debian packages that are missing, and says which.
install_packages() {
  local missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == "install ok installed" ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing with apt-get: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# The oldest Node that tsbuild runs on, as "major.minor".
oldest_node=$(sed -n 's/^ *"node": ">=\(.*\)"$/\1/p' package.json)

has_recent_node() {
  local version
  version=$(node --version 2>/dev/null) && printf '%s\n' "$oldest_node" "${version#v}" | sort --version-sort --check=quiet
}

# fetch_node FOLDER VERSION [OTHER_PACKAGE...]
fetch_node() {
  npm install --no-audit --no-fund --loglevel=error --prefix "$1" "node-linux-$(node -p process.arch)@$2" "${@:3}"
  hash -r
}

# Debian 11 and 12 have too old a Node, but their npm can fetch a newer one into the project. That npm finds its own
# modules only under Debian's Node, so another comes too.
provide_node() {
  local outer_path=$PATH
  PATH=$PWD/.node/node_modules/.bin:$PATH
  command -v npm >/dev/null || install_packages npm ca-certificates
  has_recent_node && npm --version &>/dev/null && return
  echo "Installing Node 20 and npm into .node/"
  PATH=$outer_path fetch_node .node 20 npm@10
  hash -r
}

install_tsbuild() {
  install_packages cmake g++ make pkg-config
  provide_node
  if cmp --quiet package-lock.json node_modules/.installed-from; then
    echo "Building dist/"
    npm run --silent build
  else
    echo "Installing the npm packages into node_modules/, and building dist/"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-from
  fi
}
