#!/bin/sh
# usage: run.sh [PYTEST ARGUMENTS], in the build folder
# Tests the Python package against the library that is built there. Status 77 means skipped.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)

skip() {
    echo "skipped: python: $1"
    exit 77
}

export EIGBALL_LIBRARY="$PWD/.libs/libeigball.so"
[ "${PYTHON:-}" != no ] || skip "PYTHON is no"
[ -f "$EIGBALL_LIBRARY" ] || skip "Python needs the shared library"
if nm -D "$EIGBALL_LIBRARY" | grep -q '__[at]san_'; then
    skip "Python cannot load a sanitized library"
fi
sh "$root/tests/python/venv.sh" . || skip "Python or its packages cannot be had"

unset PYTHONDONTWRITEBYTECODE # the tests start many interpreters
export PYTHONPATH="$root/python" PYTHONPYCACHEPREFIX="$PWD/python-venv/bytecode"
export MPLCONFIGDIR="$PWD/python-venv/matplotlib" MPLBACKEND=agg
python=$PWD/python-venv/bin/python
cd "$root"
exec "$python" -m pytest -q -p no:cacheprovider "$@"
