/* From a claim to cells, and from cells to a verdict. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../kernels/kernels.h"
#include "../lists.h"
#include "finding.h"

enum { MOST_BITS = 4096, MOST_FAMILIES = 64, FINALISTS = 2 };

/* One point of one family. y is infinite where the run says nothing. */
typedef struct {
    lab_sizes at;
    double y, seconds;
    bool estimated;
} sample;

/* A family of a series, with its largest y at the latest value. */
typedef struct {
    const char *name;
    double y;
} entrant;

static double quantity(const lab_claim *claim, const lab_cell *cell, slong goal, slong shift)
{
    const lab_outcome *o = &cell->outcome;
    const double values[] = {[LAB_ERROR] =
                                 exp2(lab_worst(o) + (double)(goal ? goal : cell->key.bits)),
                             [LAB_LEAST_BITS] = (double)(cell->key.bits - shift),
                             [LAB_FLOPS] = (double)o->flops,
                             [LAB_BITOPS] = o->bitops};
    /* The cost of a run with no correct bit says nothing of the claim. */
    return lab_worst(o) < 0 ? values[claim->quantity] : INFINITY;
}

/* Each further seed adds a bit to the precision or the goal, so that even a family without a seed
 * meets other rounding errors. */
static eb_status take_sample(sample *out, cli_job *job, const lab_finding *f, lab_key key,
                             slong value)
{
    const lab_claim *claim = f->claim;
    const slong shift = key.seed - 1;
    const slong goal = claim->variable == LAB_BY_GOAL ? value + shift
                       : claim->goal                  ? claim->goal + shift
                                                      : 0;
    char family[64];
    if (claim->variable == LAB_BY_BANDWIDTH || claim->variable == LAB_BY_CONDITION) {
        (void)snprintf(family, sizeof family, "%s:%ld", key.family, value);
        key.family = family;
    }
    key.bits = shift + (claim->variable == LAB_BY_BITS ? value
                        : claim->bits                  ? claim->bits
                                                       : LAB_USUAL_BITS);
    key.bits = claim->precision ? claim->precision(key.n, goal) : key.bits;
    *out = (sample){{(double)value, (double)key.n, (double)key.bits}, INFINITY, 0, false};
    if (claim->unrun) {
        lab_prediction cost = {0};
        const eb_status status = lab_predict(&cost, &key, NULL, claim->omega, job->ctx);
        out->y = claim->quantity == LAB_FLOPS ? (double)cost.flops : cost.bitops;
        out->estimated = !cost.counted;
        return status;
    }
    const lab_cell *cell = NULL;
    const eb_status status = claim->quantity == LAB_LEAST_BITS
                                 ? lab_least_bits(&cell, job, key, (double)goal, MOST_BITS)
                                 : lab_obtain(&cell, job, &key);
    if (status == EB_OK && cell) {
        out->at.x = claim->variable == LAB_BY_CONDITION ? cell->outcome.condition : out->at.x;
        out->y = quantity(claim, cell, goal, shift);
        out->seconds = cell->outcome.seconds;
    }
    return status;
}

/* Whether the claim gives the slope of a line, and not just an order of growth. */
static bool is_line(const lab_claim *claim)
{
    return claim->scale != LAB_POWER && !claim->factor;
}

/* Returns the point that the verdict weighs. */
static lab_point add_sample(lab_record *r, const lab_claim *claim, sample s)
{
    const bool power = claim->scale == LAB_POWER;
    const double at = claim->scale == LAB_LINEAR ? s.at.x : log2(s.at.x);
    const double factor = claim->factor ? claim->factor(s.at) : 1;
    const double bound = is_line(claim) ? claim->slope * at : pow(s.at.x, claim->slope) * factor;
    const lab_point ratio = {.x = log2(s.at.x), .y = log2(s.y / bound)};
    if (isfinite(at) && isfinite(log2(s.y))) {
        r->measured[r->count] = (lab_point){.x = at, .y = power ? log2(s.y) : s.y};
        r->bound[r->count] = (lab_point){.x = at, .y = power ? log2(bound) : bound};
        r->ratio[r->count] = ratio;
        r->seconds[r->count++] = (lab_point){.x = at, .y = log2(fmax(s.seconds, 1e-9))};
    }
    r->estimated |= s.estimated;
    return is_line(claim) ? (lab_point){.x = at, .y = s.y - bound} : ratio;
}

/* The families of a series that are still in the running, the worst first. */
typedef struct {
    entrant family[MOST_FAMILIES];
    size_t count;
    bool screened; /* each is tried only where it suits the kernel */
} field;

static int worst_first(const void *first, const void *second)
{
    const entrant *a = first;
    const entrant *b = second;
    return a->y != b->y ? (a->y < b->y) - (a->y > b->y) : strcmp(a->name, b->name);
}

/* The worst sample of the families, for the n and the seed of `key`. */
static eb_status take_worst(sample *out, field *all, cli_job *job, const lab_finding *f,
                            lab_key key, slong value)
{
    eb_status status = EB_OK;
    *out = (sample){.y = -1};
    for (entrant *e = all->family; status == EB_OK && e < all->family + all->count; e++) {
        sample own = {.y = -1};
        key.family = e->name;
        if (!all->screened ||
            lab_family_suits(lab_kernel_named(key.kernel), e->name, key.n, job->ctx)) {
            status = take_sample(&own, job, f, key, value);
        }
        e->y = key.seed > 1 ? fmax(e->y, own.y) : own.y;
        *out = own.y > out->y ? own : *out;
    }
    qsort(all->family, all->count, sizeof(entrant), worst_first);
    return status;
}

static void judge(lab_record *r, const lab_claim *claim, lab_point *excess, size_t count)
{
    lab_sort_points(r->measured, r->count);
    lab_sort_points(r->bound, r->count);
    lab_sort_points(r->ratio, r->count);
    lab_sort_points(r->seconds, r->count);
    r->growth = r->fit = lab_fit_points(r->measured, r->count);
    r->time_fit = lab_fit_points(r->seconds, r->count);
    if (lab_is_cost(claim) && r->count > 1) {
        r->growth.x = (lab_estimate){lab_fit_points(r->measured + r->count - 2, 2).x.value, NAN};
    }
    r->judgement =
        (lab_is_cost(claim) ? lab_judge_counts : lab_judge)(excess, count, claim->open_logs);
}

static eb_status measure(lab_record *r, cli_job *job, const lab_finding *f,
                         const lab_numbers *values)
{
    const lab_series *series = r->series;
    const slong wide = f->claim->wide[f->effort] ? f->claim->wide[f->effort] : WORD_MAX / 2;
    lab_key key = series->key;
    key.paper = key.paper ? key.paper : "yes";
    lab_key_complete(&key);
    lab_words named;
    eb_status status = lab_words_parse(&named, key.family, NULL, "family");
    field all = {.screened = strcmp(key.family, LAB_EVERY_FAMILY) == 0};
    for (size_t k = 0; k < MOST_FAMILIES && (all.screened ? !!eb_gallery_name(k) : k < named.count);
         k++) {
        all.family[all.count++].name = all.screened ? eb_gallery_name(k) : named.word[k];
    }
    lab_point excess[LAB_MAX_SAMPLES];
    size_t count = 0;
    for (size_t k = 0; k < values->count && (!series->most || values->value[k] <= series->most);
         k++) {
        const slong value = values->value[k];
        key.n = f->claim->variable == LAB_BY_N ? value : f->claim->n[f->effort];
        all.count = FLINT_MIN(all.count, value > 2 * wide ? 1
                                         : value > wide   ? FINALISTS
                                                          : all.count);
        for (key.seed = 1; status == EB_OK && key.seed <= (value > 2 * wide ? 1 : f->seeds);
             key.seed++) {
            sample worst;
            status = take_worst(&worst, &all, job, f, key, value);
            excess[count++] = add_sample(r, f->claim, worst);
        }
    }
    (void)snprintf(r->worst, sizeof r->worst, "%s",
                   all.screened || named.count > 1 ? all.family->name : "");
    lab_words_clear(&named);
    judge(r, f->claim, excess, count);
    return status;
}

static void place_guide(lab_finding *f)
{
    const lab_record *r = f->decisive;
    const size_t end = lab_next_size(r->measured, r->count, 0);
    const double measured = lab_mean(r->measured, 0, end).y;
    const double bound = lab_mean(r->bound, 0, end).y;
    const bool shifted = f->claim->scale == LAB_POWER || is_line(f->claim);
    for (size_t k = 0; k < r->count; k++) {
        f->guide[k] = r->bound[k];
        f->guide[k].y =
            shifted ? r->bound[k].y + measured - bound : r->bound[k].y * measured / bound;
    }
}

/* Counts hardly depend on the seed; errors do. */
static slong seeds_for(const lab_claim *claim, lab_effort effort)
{
    return lab_is_cost(claim) ? 1 : effort == LAB_FULL ? 3 : 2;
}

static bool is_worse(lab_judgement a, lab_judgement b)
{
    return a.verdict != b.verdict ? a.verdict > b.verdict : a.excess.value > b.excess.value;
}

/* A cost without a control is never consistent. */
static void conclude(lab_finding *f)
{
    const lab_record *weakest = NULL;
    for (const lab_record *r = f->record; r < f->record + f->count; r++) {
        if (r->series->role == LAB_CLAIMED && is_worse(r->judgement, f->decisive->judgement)) {
            f->decisive = r;
        }
        if (r->series->role == LAB_CONTROL &&
            (!weakest || is_worse(weakest->judgement, r->judgement))) {
            weakest = r;
        }
    }
    f->judgement = f->decisive->judgement;
    if (lab_is_cost(f->claim)) {
        f->judgement = lab_judge_controlled(f->judgement, weakest ? weakest->judgement.verdict
                                                                  : LAB_INCONCLUSIVE);
    }
    place_guide(f);
}

eb_status lab_investigate(lab_finding *out, cli_job *job, size_t claim, lab_effort effort)
{
    const lab_claim *c = lab_claim_at(claim);
    *out = (lab_finding){c, lab_group_of(claim), effort, seeds_for(c, effort),
                         .decisive = out->record};
    lab_numbers values;
    eb_status status = lab_numbers_parse(&values, c->values[effort], c->id, 1, EB_MAX_DIMENSION);
    if (status == EB_OK && values.count * (size_t)out->seeds > LAB_MAX_SAMPLES) {
        status = cli_say(EB_ERR_LIMIT, "%s has more than %d samples", c->id, LAB_MAX_SAMPLES);
    }
    while (status == EB_OK && out->count < LAB_MAX_SERIES && c->series[out->count].label) {
        lab_record *r = &out->record[out->count];
        r->series = &c->series[out->count++];
        status = measure(r, job, out, &values);
    }
    lab_numbers_clear(&values);
    conclude(out);
    return status;
}
