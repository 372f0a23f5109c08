#!/bin/bash
# Installs the build in $1, whose prefix is $3, to a temporary place, and builds and runs the example in $2 against
# that. The example must need no Python, so it is given one that fails.
set -euo pipefail
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT
DESTDIR=$place cmake --install "$1" >/dev/null
cmake -S "$2" -B "$place/example" --no-warn-unused-cli -DCMAKE_PREFIX_PATH="$place$3" -DPYTHON_EXECUTABLE=/bin/false
cmake --build "$place/example"
"$place/example/fly_to_goal"
