# Makes and enters minimal Debian systems in the folder $roots. Sourced by test-platforms, which runs as root.
# shellcheck shell=bash disable=SC2154

# Where a root has its copy of the checkout.
copy=/root/tsbuild

debian_mirror() {
  # shellcheck disable=SC2016 # apt expands it.
  apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

make_root() {
  local suite=$1 draft=$roots/$1.unfinished mirror
  install_packages mmdebstrap debian-archive-keyring
  [[ -n $(debian_mirror) ]] || apt-get update -qq
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || { echo "error: none of this machine's apt sources is a Debian mirror" >&2 && return 1; }
  rm -rf --one-file-system "$draft"
  # A root can be made again, so dpkg need not wait for the disk.
  mmdebstrap --variant=apt --dpkgopt=force-unsafe-io --aptopt='Acquire::Languages "none"' \
    "$suite" "$draft" "deb $mirror $suite main"
  mv "$draft" "$roots/$suite"
}

# Gives a root this machine's way to the network, and the checkout's files as they are now.
refresh_root() {
  local root=$roots/$1
  # Installing redis-server or distcc must not start a server, since the network is this machine's.
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
  cp --dereference --remove-destination /etc/resolv.conf /etc/hosts "$root/etc/"
  cp "${NODE_EXTRA_CA_CERTS:-/etc/ssl/certs/ca-certificates.crt}" "$root/etc/host-certificates.crt"
  ! command -v micromamba >/dev/null || install "$(command -v micromamba)" "$root/usr/local/bin/"
  mkdir -p "$root$copy"
  # Some tests run tsbuild as another user.
  chmod go+x "$root/root"
  find "$root$copy" -mindepth 1 -maxdepth 1 ! -name node_modules ! -name .node ! -name .tap -exec rm -rf {} +
  git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard |
    tar --create --null --files-from=- --ignore-failed-read | tar --extract --no-same-owner --directory="$root$copy"
  # Some tests ask git for the project's files.
  git init --quiet "$root$copy"
}

# Runs a command in a root's copy of the checkout. The mounts are private to it, and end with it.
in_root() {
  local root=$roots/$1 name registry
  shift
  local variables=(HOME=/root LANG=C.UTF-8 "TERM=${TERM:-dumb}")
  variables+=({NODE_EXTRA_CA_CERTS,MAMBA_SSL_VERIFY}"=/etc/host-certificates.crt")
  variables+=("PATH=$copy/.node/bin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin")
  registry=$(npm config get registry 2>/dev/null) && variables+=("npm_config_registry=$registry")
  for name in http_proxy https_proxy no_proxy; do
    [[ -z ${!name:-} ]] || variables+=("$name=${!name}")
  done
  # The root is mounted on itself, because tests can make a mount namespace only where / is a mount point.
  # shellcheck disable=SC2016 # The inner shell expands them.
  unshare --mount --propagation private sh -ec '
    mount --bind "$0" "$0"
    for folder in /dev /proc /sys; do mount --rbind $folder "$0$folder"; done
    exec chroot "$0" "$@"' "$root" env --ignore-environment --chdir="$copy" "${variables[@]}" "$@"
}
