/* The merge, on made-up shares of a spectrum of whole numbers. */
#include "certify/shares/ends.h"
#include "certify/shares/merge.h"
#include "support/test.h"

enum { MOST = 14, ROUNDS = 4000 };

typedef struct {
    slong n, count;
    slong value[MOST];
    bool vectors;
    bool boundary[MOST + 1][MOST + 1]; /* where each share ends a cluster */
    eb_spectrum spectra[MOST + 1];
    ebi_share shares[MOST + 1];
} world;

static void store(world *w, slong p, slong first, slong stop, bool whole, uint64_t *seed)
{
    const bool *boundary = w->boundary[p];
    eb_spectrum *s = w->spectra + p;
    while (whole && first < stop && first > w->shares[p].first && !boundary[first]) {
        first--;
    }
    while (whole && first < stop && stop < w->shares[p].stop && !boundary[stop]) {
        stop++;
    }
    eb_spectrum_clear(s);
    s->first = first;
    s->count = stop - first;
    s->values = ebi_arb_vec(s->count);
    s->cluster = ebi_alloc(s->count, sizeof *s->cluster);
    for (s->cluster_end = stop; !boundary[s->cluster_end];) {
        s->cluster_end++;
    }
    for (slong k = 0; k < s->count; k++) {
        for (s->cluster[k] = first + k; !boundary[s->cluster[k]];) {
            s->cluster[k]--;
        }
        arb_set_si(s->values + k, w->value[first + k]);
        mag_set_ui_2exp_si(arb_radref(s->values + k), 1, -ebi_random_range(seed, 2, 9));
    }
}

/* With `nested`, each share parts the values at the gaps above a threshold of its own. Otherwise it
 * does as it likes: it may cut its clusters, have a range of its own, and part equal values. */
static void make_world(world *w, bool nested, uint64_t *seed)
{
    *w = (world){ebi_random_range(seed, 1, MOST), .vectors = ebi_random(seed) % 4};
    w->count = ebi_random_range(seed, 1, w->n + 1);
    for (slong i = 1; i < w->n; i++) {
        w->value[i] = w->value[i - 1] + ebi_random_range(seed, 0, 3);
    }
    const slong first = ebi_random(seed) % 2 ? 0 : ebi_random_range(seed, 0, w->n);
    const slong stop = ebi_random(seed) % 2 ? w->n : ebi_random_range(seed, first, w->n);
    const bool open = !nested && ebi_random(seed) % 4 == 0;
    for (slong p = 0; p < w->count; p++) {
        const slong threshold = ebi_random_range(seed, 0, 2);
        for (slong i = 0; i <= w->n; i++) {
            w->boundary[p][i] =
                i == 0 || i == w->n ||
                (nested ? w->value[i] - w->value[i - 1] > threshold : ebi_random(seed) % 3 > 0);
        }
        ebi_share *share = w->shares + p;
        share->first = open ? ebi_random_range(seed, 0, first) : first;
        share->stop = open ? ebi_random_range(seed, stop, w->n) : stop;
        share->spectrum = w->spectra + p;
        const slong size = share->stop - share->first;
        eb_spectrum_init(w->spectra + p);
        store(w, p, share->first + size * p / w->count, share->first + size * (p + 1) / w->count,
              w->vectors && (nested || ebi_random(seed) % 4), seed);
    }
}

static void clear_world(world *w)
{
    for (slong p = 0; p < w->count; p++) {
        eb_spectrum_clear(w->spectra + p);
    }
}

static bool holds(const eb_spectrum *s, slong i)
{
    return i >= s->first && i < s->first + s->count;
}

static void require_values(const world *w, const eb_spectrum *out)
{
    slong first = 0, stop = w->n;
    for (slong p = 0; p < w->count; p++) {
        first = ebi_max(first, w->shares[p].first);
        stop = ebi_min(stop, w->shares[p].stop);
        for (slong i = out->first; i < out->first + out->count; i++) {
            const eb_spectrum *own = w->spectra + p;
            arb_srcptr ball = out->values + i - out->first;
            REQUIRE(arb_contains_si(ball, w->value[i]), "value %ld is false", i);
            REQUIRE(!holds(own, i) || arb_contains(own->values + i - own->first, ball), "wide");
        }
    }
    REQUIRE(out->first == first && out->count == stop - first, "other indices");
}

/* Vectors of two shares are orthogonal if they belong to different values. */
static void require_one_basis(const world *w, const eb_spectrum *out, const slong *source)
{
    for (slong k = 0; k < out->count; k++) {
        const slong i = out->first + k, p = source[k];
        REQUIRE(p != EBI_NO_SHARE && holds(w->spectra + p, i), "%ld has no source", i);
        const bool seam = k > 0 && source[k - 1] != p;
        const bool gap = i > 0 && w->value[i - 1] < w->value[i];
        REQUIRE(!seam || !w->vectors || (gap && w->boundary[p][i] && w->boundary[source[k - 1]][i]),
                "two shares meet within a cluster, at %ld", i);
        slong start = i;
        while (k == 0 && !w->boundary[p][start]) {
            start--;
        }
        start = k == 0 || (seam ? gap : w->boundary[p][i]) ? start : out->cluster[k - 1];
        REQUIRE(out->cluster[k] == start, "the cluster of %ld", i);
    }
    slong end = out->first + out->count;
    while (out->count > 0 && !w->boundary[source[out->count - 1]][end]) {
        end++;
    }
    REQUIRE(out->cluster_end == end, "the last cluster ends at %ld", out->cluster_end);
}

/* Returns whether the shares are joined. If not, those that are named take in more. */
static bool merge_or_extend(world *w, uint64_t *seed)
{
    eb_spectrum out;
    eb_spectrum_init(&out);
    ebi_share_plan plan;
    ebi_merge_shares(&out, &plan, w->shares, w->count, w->vectors);
    REQUIRE(plan.contradicted < 0, "true shares contradict each other");
    require_values(w, &out);
    const bool joined = plan.joined;
    if (joined) {
        require_one_basis(w, &out, plan.source);
    }
    acb_mat_t entry;
    acb_mat_init(entry, 1, 1);
    ebi_merge_vectors(entry, &plan);
    REQUIRE(acb_is_finite(acb_mat_entry(entry, 0, 0)) == joined, "the radii of the vectors");
    acb_mat_clear(entry);
    bool named = false;
    for (slong p = 0; p < w->count; p++) {
        const eb_spectrum *own = w->spectra + p;
        if (plan.extend[p]) {
            REQUIRE(plan.extend[p] > own->first + own->count, "share %ld is to stay as it is", p);
            store(w, p, own->first, plan.extend[p], w->vectors, seed);
            named = true;
        }
    }
    REQUIRE(named != joined, "shares are named if and only if they are not joined");
    ebi_share_plan_clear(&plan);
    eb_spectrum_clear(&out);
    return joined;
}

TEST(shares_whose_clusters_are_nested_are_joined_at_once)
{
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        world w;
        make_world(&w, true, &seed);
        REQUIRE(merge_or_extend(&w, &seed), "round %d", round);
        clear_world(&w);
    }
}

TEST(any_shares_are_joined_only_at_gaps_and_running_them_again_comes_to_an_end)
{
    uint64_t seed = 2;
    int reruns = 0;
    for (int round = 0; round < ROUNDS; round++) {
        world w;
        make_world(&w, false, &seed);
        for (int again = 0; !merge_or_extend(&w, &seed); again++, reruns++) {
            REQUIRE(again < MOST, "round %d does not end", round);
        }
        clear_world(&w);
    }
    ck_assert_int_gt(reruns, ROUNDS / 10);
}

TEST_LOOP(shares_that_cannot_both_be_true_are_found_out, 3)
{
    uint64_t seed = 3;
    world w = {3, 2, {0, 2, 4}, .boundary = {{1, 1, 1, 1}, {1, 1, 1, 1}}};
    for (slong p = 0; p < 2; p++) {
        w.shares[p] = (ebi_share){0, 3, w.spectra + p};
        eb_spectrum_init(w.spectra + p);
        store(&w, p, p, p + 2, false, &seed);
    }
    /* Below the other share's ball, above it, and below the value before. */
    arb_set_si(w.spectra[1].values + _i / 2, _i == 1 ? 3 : 1);
    eb_spectrum out;
    eb_spectrum_init(&out);
    ebi_share_plan plan;
    ebi_merge_shares(&out, &plan, w.shares, 2, false);
    ck_assert_int_eq(plan.contradicted, 1 + _i / 2);
    ebi_share_plan_clear(&plan);
    eb_spectrum_clear(&out);
    clear_world(&w);
}

TEST(an_end_that_is_not_placed_keeps_its_open_indices_in_the_interval)
{
    const fmpq one = {1, 1}, two = {2, 1};
    for (int open_below = 0; open_below < 2; open_below++) {
        for (slong undecided = 0; undecided < 2; undecided++) {
            const ebi_point ends[] = {
                ebi_point_from_counts(&one, &(eb_inertia_counts){2, 1 - undecided, 6, undecided}),
                ebi_point_from_counts(
                    &two, &(eb_inertia_counts){5, 2 - 2 * undecided, 2, 2 * undecided})};
            slong first = 0, stop = 9;
            ck_assert(ebi_indices_between(&first, &stop, ends, open_below) == !undecided);
            ck_assert_int_eq(first, open_below && !undecided ? 3 : 2);
            ck_assert_int_eq(stop, 7);
        }
    }
}

/* The values mu are -2, -1, -1, 0, 1/2, 1, so lambda is -1, -1, -1/2, 1, 2, inf. */
TEST(counts_of_reciprocals_place_an_end)
{
    static const struct {
        fmpq value;
        eb_inertia_counts counts;
        slong below, at;
    } cases[] = {{{-1, 1}, {1, 2, 3, 0}, 0, 2}, {{-1, 2}, {0, 1, 5, 0}, 2, 1},
                 {{0, 1}, {0, 0, 0, 0}, 3, 0},  {{2, 1}, {4, 1, 1, 0}, 4, 1},
                 {{9, 1}, {3, 0, 2, 1}, 5, 0},  {{-9, 1}, {2, 0, 2, 2}, 0, 1}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const ebi_point end = ebi_point_from_reciprocal(&cases[k].value, &cases[k].counts,
                                                        &(eb_inertia_counts){3, 1, 2, 0});
        REQUIRE(end.below == cases[k].below && end.at == cases[k].at &&
                    end.placed == !cases[k].counts.undecided,
                "case %d", k);
    }
}
