# What the scripts share. Source it; it leaves the shell in the project's root.
# shellcheck shell=bash

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Debian has ROS 1 in its own packages. Elsewhere it comes from a Noetic installation in /opt/ros.
if [[ -f /opt/ros/noetic/setup.bash ]]; then
  set +u
  # shellcheck source=/dev/null
  source /opt/ros/noetic/setup.bash
  set -u
  ros_packages=(ros-noetic-ros-base ros-noetic-tf2 ros-noetic-tf2-msgs)
  rviz_package=ros-noetic-rviz
  panel_package=qtbase5-dev
  ros_test_packages=()
  ros_prefix=/opt/ros/noetic
else
  ros_packages=(catkin libroscpp-dev librosbag-storage-dev libtf2-dev libtf2-msgs-dev libtopic-tools-dev
    libdiagnostic-msgs-dev libgeometry-msgs-dev libnav-msgs-dev libsensor-msgs-dev libstd-msgs-dev
    libstd-srvs-dev libtrajectory-msgs-dev libvisualization-msgs-dev ros-message-generation ros-std-msgs
    ros-geometry-msgs python3-roslaunch python3-rosbag python3-rostopic python3-rosservice python3-std-srvs
    python3-geometry-msgs rosbash libactionlib-dev libactionlib-msgs-dev ros-actionlib-msgs python3-actionlib
    libdynamic-reconfigure-config-init-mutex-dev python3-dynamic-reconfigure)
  rviz_package=rviz
  panel_package=librviz-dev
  ros_test_packages=(python3-rostest python3-rospy python3-diagnostic-msgs python3-nav-msgs
    python3-sensor-msgs python3-tf2-msgs python3-trajectory-msgs python3-visualization-msgs)
  ros_prefix=/usr
fi
core_packages=(build-essential cmake ninja-build ccache libeigen3-dev libnlopt-dev libyaml-cpp-dev
  liblz4-dev libpng-dev libboost-dev libboost-program-options-dev libpcl-dev nlohmann-json3-dev
  libopencv-core-dev libopencv-imgproc-dev liboctomap-dev)
# GeographicLib's package was renamed after these releases.
if grep -qsE '^VERSION_CODENAME=(buster|bullseye|focal|jammy)$' /etc/os-release; then
  core_packages+=(libgeographic-dev)
else
  core_packages+=(libgeographiclib-dev)
fi
export rviz_package ros_test_packages ros_prefix

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# Installs those of the given packages that are missing.
install_packages() {
  local package missing=() root=()
  if ! command -v apt-get >/dev/null; then
    echo "No apt here, so make sure yourself that the likes of these are installed: $*" >&2
    return
  fi
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2; exit 2; }
    root=(sudo)
  fi
  echo "Installing: ${missing[*]}"
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs what a build needs, and any further packages. The panel is built only where there is an RViz to show it.
# shellcheck disable=SC2120
install_for_build() {
  install_packages "${core_packages[@]}" "${ros_packages[@]}" "$@"
  if is_installed "$rviz_package"; then install_packages "$panel_package"; fi
}

# Configures a release build in the given folder, with any further CMake flags, and builds it.
build_in() {
  local folder=$1 jobs
  shift
  jobs=$(awk -v cores="$(nproc)" '/MemAvailable/ {n = int($2 / 1500000); print (n < 1 ? 1 : n < cores ? n : cores)}' /proc/meminfo)
  cmake -S . -B "$folder" -G Ninja -Wno-dev --log-level=WARNING --no-warn-unused-cli -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DPYTHON_EXECUTABLE=/usr/bin/python3 "$@"
  CCACHE_SLOPPINESS=pch_defines,time_macros cmake --build "$folder" -j "$jobs"
}

run_tests() { (cd "$1" && shift && ctest --output-on-failure --no-tests=error -j "$(nproc)" "$@"); }

use_build() {
  set +u
  # shellcheck source=/dev/null
  source build/devel/setup.bash
  set -u
}
