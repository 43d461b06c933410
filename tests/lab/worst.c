#include "cli/shell.h"

TEST_LOOP(the_search_beats_its_start_and_a_sweep_repeats_it, 3)
{
    static const char *const searches[] = {
        "multiply", "tridiagonalize --paper --rounding stochastic", "dc --rounding zero"};
    static const char *const starts[] = {"", "--family random-complex",
                                         "--family laplacian,wilkinson"};
    EXPECT(0,
           "eigball-lab worst %s %s --n 10 --bits 24 --steps 40 -o W >found; awk -F, 'NR == 2 && "
           "$7 > $6' found",
           searches[_i], starts[_i]);
    ck_assert_int_eq(count_lines(out), 1);
    EXPECT(0,
           "eigball-lab sweep %s --matrix W --bits 24 | cut -d, -f6,7 >again; cut -d, -f8,9 found "
           "| diff - again >&2",
           searches[_i]);
}

TEST(the_search_starts_from_the_worst_family)
{
    EXPECT(0, "eigball-lab worst qr --n 12 --steps 0 -o W | sed 1d | cut -d, -f2,8,9");
    char found[128];
    (void)snprintf(found, sizeof found, "%s", out);
    EXPECT(0, "eigball-lab sweep qr --n 12 --bits 53 --family \"$(eigball gallery --list |"
              "awk '/^  [a-z]/ && $1 !~ /^(hadamard|ising)$/ { print $1 }' | paste -s -d,)\" |"
              "awk -F, 'NR > 1 { e = $6 > $7 ? $6 : $7; if (e > most) { most = e; row = $2 FS $6 "
              "FS $7 } } END { print row }'");
    ck_assert_str_eq(out, found);
}
