#!/bin/bash
# Installs the build in $1 to a temporary place, and builds and runs the example in $2 against that.
set -euo pipefail
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT
DESTDIR=$place cmake --install "$1" >/dev/null
cmake -S "$2" -B "$place/example" -Draptor_DIR="$(dirname "$(find "$place" -name raptorConfig.cmake)")"
cmake --build "$place/example"
"$place/example/fly_to_goal"
