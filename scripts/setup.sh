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

is_recent() {
  printf '%s\n' "$oldest_node" "${1#v}" | sort --version-sort --check=quiet
}

has_recent_node() {
  is_recent "$(node --version 2>/dev/null)"
}

apt_has_recent_node() {
  is_recent "$(LC_ALL=C apt-cache policy nodejs | sed -n 's/^ *Candidate: \([0-9]\)/\1/p')"
}

# conda-forge's build. Only these three go on PATH, since CMake would also find the libraries beside them.
node_from_conda_forge() {
  micromamba create --yes --quiet --prefix "$PWD/.node/conda" --override-channels -c conda-forge "nodejs=$oldest_node"
  mkdir -p .node/bin
  ln -s ../conda/bin/{node,npm,npx} .node/bin/
}

# A third party's copy, for a machine with nothing but apt. Debian's npm finds its own modules only under Debian's Node,
# so another comes too.
node_from_npm() {
  command -v npm >/dev/null || install_packages npm ca-certificates
  npm install --global --no-audit --no-fund --loglevel=error --prefix .node \
    "node-linux-$(node -p process.arch)@$oldest_node" npm@10
}

# Debian 11 and 12 have too old a Node, so the oldest that tsbuild supports is put in .node/.
provide_node() {
  PATH=$PWD/.node/bin:$PATH
  if has_recent_node && npm --version &>/dev/null; then return; fi
  if apt_has_recent_node; then
    install_packages nodejs npm ca-certificates
    has_recent_node && return
  fi
  echo "Installing Node $oldest_node and npm into .node/"
  rm -rf .node
  if command -v micromamba >/dev/null; then node_from_conda_forge; else node_from_npm; fi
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
