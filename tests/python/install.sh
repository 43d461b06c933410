#!/bin/sh
# usage: install.sh
# Installs the package as its users do, each time into a new environment outside the checkout, and
# proves the README's example: from an sdist, from the git URL of the last commit, and from a repaired
# wheel, which must load none of the system's numerical libraries.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset EIGBALL_LIBRARY PYTHONPATH

# environment NAME PIP ARGUMENTS...
environment() {
    name=$1
    shift
    "${PYTHON:-python3}" -m venv "$name"
    "$name/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# proves NAME: runs the example there, and lists the files of the libraries that were loaded.
proves() {
    "$1/bin/python" - "$root/README.md" >"$1.loaded" <<'END'
import doctest, re, sys
text = open(sys.argv[1], encoding="utf-8").read().replace("```", "")
example = doctest.DocTestParser().get_doctest(text, {}, "README", None, 0)
outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, out=sys.stderr.write)
print(*sorted(set(re.findall(r"/\S+/lib[^/\s]*\.so\S*", open("/proc/self/maps").read()))), sep="\n")
sys.exit(outcome.failed > 0 or outcome.attempted == 0)
END
    grep -q "/$1/lib/.*/eigball/libeigball.so" "$1.loaded"
    echo "installed from $1: ok"
}

environment tools build auditwheel patchelf
tools/bin/python -m build --sdist --outdir dist "$root" >/dev/null
environment sdist dist/eigball-*.tar.gz
proves sdist

environment git "git+file://$root@$(git -C "$root" rev-parse HEAD)"
proves git

# The wheel takes the library that the sdist has built.
EIGBALL_LIBRARY=$(grep libeigball sdist.loaded) tools/bin/python -m build --wheel --outdir dist \
    "$root" >/dev/null
PATH=$work/tools/bin:$PATH auditwheel repair --wheel-dir repaired dist/eigball-*.whl 2>repair.log ||
    { cat repair.log && exit 1; }
environment wheel --no-index repaired/eigball-*.whl
proves wheel
# Beside Python's own, every manylinux system has these.
! grep -v '/eigball\(\.libs\)\?/' wheel.loaded |
    grep -vE '/lib(c|m|dl|pthread|rt|util|z|gcc_s|stdc\+\+|python[0-9.]*|ffi|expat|readline|tinfo)\.so'
