# The Debian packages that the tests and benchmarks need, and how the tests are run. Sourced after setup.sh.
# shellcheck shell=bash

# The stock ROS tools, which the tests run beside ours.
oracles=(
  ros-core-rosbuild-dev rospack-tools python3-rosmaster python3-roslaunch python3-rospy rosout python3-rostopic
  python3-rosservice python3-rosparam python3-rosnode python3-genmsg python3-genpy python3-gencpp python3-genlisp
  python3-rostest python3-roslib catkin
)
# What the test packages depend on.
libraries=(
  libroscpp-dev librostest-dev libgtest-dev libgeometry-msgs-dev python3-geometry-msgs ros-geometry-msgs
  ros-sensor-msgs libsensor-msgs-dev python3-sensor-msgs ros-nav-msgs libnav-msgs-dev libstd-srvs-dev ros-std-srvs
  python3-std-srvs libactionlib-dev libactionlib-msgs-dev ros-actionlib-msgs python3-actionlib-msgs python3-actionlib
  libdynamic-reconfigure-config-init-mutex-dev python3-dynamic-reconfigure pluginlib-dev librosbag-dev
  libnodeletlib-dev libangles-dev libeigen3-dev python3-numpy python3-setuptools libtf-dev python3-tf
  libdiagnostic-updater-dev libdiagnostic-msgs-dev python3-diagnostic-msgs libvisualization-msgs-dev
  libtrajectory-msgs-dev python3-nav-msgs libboost-program-options-dev libmessage-filters-dev
)
# The libraries that `tsbuild fix` ports old code to, and what it converts Python 2 with.
ported=(
  libyaml-cpp-dev libboost-filesystem-dev libboost-thread-dev liburdfdom-headers-dev libopencv-imgproc-dev
  libopencv-videoio-dev libopencv-features2d-dev libopencv-imgcodecs-dev libcv-bridge-dev libpcl-dev
  libpcl-conversions-dev libpcl-ros-dev python3-fissix python3-pil python3-yaml
)
tools=(
  brz bzip2 ccache clang distcc git libnodeletlib-tools lld mercurial mount ninja-build patch redis-server sbcl
  strace subversion xz-utils zsh
)
linters=(pyflakes3 shellcheck)

# Only the benchmarks use these, and Debian 11 has neither.
benchmarks=(catkin-tools hyperfine)

is_debian_11() {
  grep -qx VERSION_CODENAME=bullseye /etc/os-release
}

install_test_packages() {
  local wanted=("${oracles[@]}" "${libraries[@]}" "${ported[@]}" "${tools[@]}" "${linters[@]}")
  if is_debian_11; then
    echo "Left out, since Debian 11 lacks them: ${benchmarks[*]}"
  else
    wanted+=("${benchmarks[@]}")
  fi
  # Debian 13 has taken it out of binutils.
  command -v ld.gold >/dev/null || wanted+=(binutils-gold)
  install_packages "${wanted[@]}"
}

# Runs these test files, or all. The reporter counts the tests that were skipped, but does not say why.
run_tests() {
  local status=0
  rm -rf .tap/test-results
  # Otherwise the first run after an install still loads the plug-in that .taprc turns off.
  npx tap build
  npx tap --reporter=terse "$@" || status=1
  grep -rahoP '^\s*ok \d+ - \K.* # SKIP .*' .tap/test-results | sort -u || true
  return "$status"
}
