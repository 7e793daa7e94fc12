# Sourced by the two scripts beside it, from the project's root. Brings a fresh Debian machine up to what they need.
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

has_recent_node() {
  node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a > 20 || (a == 20 && b >= 19) ? 0 : 1)' 2>/dev/null
}

# Debian 12's own Node is too old, but its npm can fetch a newer one into the project.
provide_node() {
  PATH=$PWD/.node/node_modules/.bin:$PATH
  command -v npm >/dev/null || install_packages npm ca-certificates
  has_recent_node && return
  echo "Installing Node 20 into .node/"
  npm install --no-audit --no-fund --prefix .node "node-linux-$(node -p process.arch)@20"
  hash -r
}

install_tsbuild() {
  install_packages cmake g++ make pkg-config
  provide_node
  echo "Installing the npm packages into node_modules/, and building dist/"
  npm ci --no-audit --no-fund
}
