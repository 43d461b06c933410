# shellcheck shell=bash
# For the scripts beside it. They run in a new folder, with `eigball` on the path.

enter_folder() {
    work=$(mktemp -d)
    cd "$work" || exit
    eigball gallery multiple:3 24 >A.mtx
}

# check DIR N HOW: the N parts merge to the values 1 to 8, each three times, and their clusters.
check() {
    test "$(find "$1" -name "*-of-$2.part" | wc -l)" -eq "$2"
    eigball merge "$1" --vectors V.mtx --format csv >values.csv
    awk -F, 'NR > 1 { k = int((NR + 1) / 3); if ($2 != k || $3 > 1e-50 * k || $5 != "ok") exit 1 }
        END { if (NR != 25) exit 1 }' values.csv
    test "$(grep -c '^% cluster' V.mtx)" -eq 8
    echo "$2 shares under $3 merge to the exact spectrum"
}
