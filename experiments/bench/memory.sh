#!/usr/bin/env bash
# usage: memory.sh EIGBALL [PATTERN]
# For each case whose line matches PATTERN: the least --max-memory that is accepted, and the peak of
# resident memory under it, less that of a run on an 8 x 8 matrix. It needs GNU time. It fails if a
# peak is past its limit, or under half of it.
set -euo pipefail
eigball=$(realpath "$1")
pattern=${2:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# GALLERY MATRIX | N | DIGITS | ARGUMENTS, where A is that matrix and B a positive definite one.
cases() {
    local shape matrix
    for shape in '300|40' '60|1500'; do
        for matrix in random random-complex; do
            sed "s/^/$matrix|$shape|/" <<'END'
eigvals A
eig A --vectors V
eigvals A --pencil B
eig A --pencil B --vectors V
svd A
svd A --left U --right V
cond A
gap A --index 20
inertia A
projector A --index 20 -o V
tridiagonalize A -o T --transform V
inverse A -o V
factor qr A -o F
factor lu A -o F
verify A --values values --vectors vectors
eigvals A --lowest 3
eig A --lowest 3 --vectors V
END
        done
    done
    cat <<'END'
random|100|2000|eig A --vectors V
random|400|40|eig A --vectors V
random|200|40|eig A --vectors V --method ql
random|200|40|eig A --vectors V --method dc
random|300|40|eigvals A --method ql
random|300|40|eig A --vectors V --no-certify
random|300|40|factor cholesky B -o F
random|300|40|eig A --pencil B --definite a --vectors V
random|300|40|tridiagonalize A -o T
hilbert|150|40|eigvals A
hilbert|150|40|eig A --vectors V
random-tridiagonal|400|40|eig A --vectors V
random-tridiagonal|50000|40|eigvals A --lowest 3
random-tridiagonal|20000|40|eig A --lowest 3 --vectors V
random-tridiagonal|100000|40|inertia A
random-banded:5|10000|40|eigvals A --lowest 1
grid|10000|40|eig A --lowest 3 --vectors V
END
}

# Runs the command, and leaves its status in $status and its peak in bytes in $peak.
measure() {
    status=0
    command time -f %M -o peak "$eigball" "$@" >out 2>err || status=$?
    peak=$(($(tail -n 1 peak) * 1024))
}

# Raises $limit, in MB, to what each refusal asks for.
measure_at_least_limit() {
    limit=1
    while measure "$@" --max-memory "${limit}MB" && ((status == 4)); do
        local asked
        asked=$(sed -n 's/;.*//; s/.* needs [a-z ]* \([0-9]*\) MB.*/\1/p' err)
        ((${asked:-0} > limit)) || break
        limit=$asked
        if grep -q 'at least' err; then
            limit=$((limit + limit / 8)) # the run was stopped on the way
        fi
    done
}

prepare() {
    "$eigball" gallery "$matrix" "$n" >A
    case $arguments in
    *'--definite a'*) mv A B && "$eigball" gallery random-definite "$n" >A ;;
    *B*) "$eigball" gallery random-definite "$n" >B ;;
    verify*) "$eigball" eig A --digits "$digits" --vectors vectors >values ;;
    esac
}

"$eigball" gallery random 8 >A
measure eigvals A --threads 1
start=$peak
failed=0
echo '| Command | Matrix | n | Digits | Threads | Limit, MB | Peak, MB | Peak / limit |'
echo '|---|---|---|---|---|---|---|---|'
while IFS='|' read -r matrix n digits arguments; do
    prepare
    read -ra words <<<"$arguments"
    [[ $arguments == verify* ]] || words+=(--digits "$digits")
    for threads in ${THREADS:-1 2}; do
        measure_at_least_limit "${words[@]}" --threads "$threads"
        percent=$(((peak - start) / limit / 10000))
        echo "| \`$arguments\` | $matrix | $n | $digits | $threads | $limit |" \
            "$(((peak - start + 500000) / 1000000)) | $percent% |"
        if ((status != 0 || percent >= 100 || percent < 50)); then
            failed=1
            cat err >&2
        fi
    done
done < <(cases | grep -E -e "$pattern")
exit "$failed"
