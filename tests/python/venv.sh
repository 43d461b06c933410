#!/bin/sh
# usage: venv.sh BUILD
# Makes BUILD/python-venv with the packages of the tests, unless it is there already.
set -eu
venv=$1/python-venv
requirements=$(dirname "$0")/requirements.txt

if cmp -s "$requirements" "$venv/requirements.txt"; then
    exit 0
fi

# Few of the modules are ever imported, so they are compiled as they are needed.
install() {
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile \
        --only-binary :all: --retries 1 --timeout 20 "$@"
}

"${PYTHON:-python3}" -m venv --clear "$venv"
install --requirement "$requirements"
# Its own requirement would hold mpmath to an older release.
install --no-deps 'sympy>=1.14'
cat "$requirements" >"$venv/requirements.txt"
