#!/bin/sh
# usage: check.sh BINDIR LIBDIR DATADIR MANDIR
# Uses an installed eigball from a folder outside the source tree, as its users do.
set -eu
bindir=$1 libdir=$2 datadir=$3 mandir=$4

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$(dirname "$0")/outside.c" "$work/outside.c"
cp "$work/outside.c" "$work/outside.cpp"
cd "$work"

# expect WHAT TEXT COMMAND...: the command succeeds and its output holds the text.
expect() {
    what=$1 text=$2
    shift 2
    if "$@" >output && grep -qF -e "$text" output; then
        echo "installed $what: ok"
    else
        echo "installed $what: FAILED, no \"$text\" from: $*"
        exit 1
    fi
}

root_of_two=1.41421356237309504880168872420969807856967

echo '[1 1; 1 -1]' >matrix
expect command "$root_of_two" "$bindir/eigball" eigvals matrix --digits 45
expect "command's manual" eigvals cat "$mandir/man1/eigball.1"
expect lab qr,random-general,4,53, "$bindir/eigball-lab" sweep qr --n 4
expect "lab's manual" minbits cat "$mandir/man1/eigball-lab.1"
expect "library's manual" eb_eigvals cat "$mandir/man3/libeigball.3"

complete_line() {
    # shellcheck disable=SC2016 # the inner shell expands these
    bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _eigball; echo "${COMPREPLY[*]}"' \
        "$datadir/bash-completion/completions/eigball" "$bindir/eigball" "$@"
}
expect "completion of a command" tridiagonalize complete_line tri
expect "completion of an option" --vectors complete_line eig --ve
expect "completion of a value" bini-pan complete_line eig --method b
expect "completion of a family" wilkinson complete_line gallery wi

export PKG_CONFIG_PATH="$libdir/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
flags=$(pkg-config --cflags --libs eigball)
static_flags=$(pkg-config --static --cflags --libs eigball | sed "s|-leigball|$libdir/libeigball.a|")

# builds WHAT COMPILER SOURCE FLAGS
builds() {
    # shellcheck disable=SC2086 # a compiler and its flags are lists of words
    $2 -Wall -Werror "$3" $4 -o outside
    expect "$1" "$root_of_two" ./outside
}
builds "library, from C" "${CC:-cc} -std=c99" outside.c "$flags"
builds "static library" "${CC:-cc}" outside.c "$static_flags"
if ${CXX:-c++} --version >/dev/null 2>&1; then
    builds "library, from C++" "${CXX:-c++}" outside.cpp "$flags"
else
    echo "skipped: installed library, from C++: there is no C++ compiler"
fi
