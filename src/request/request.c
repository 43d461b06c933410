/* The tasks and their options, by name. */
#include "request/request.h"

#include <eigball/function.h>
#include <eigball/io.h>

#include "io/parts/quote.h"
#include "solve/loop/goal.h"

typedef enum { MATRIX, FLAG, INTEGER, NUMBER, WORD, PATH } option_kind;

static const char *const kind_names[] = {"a matrix", "0 or 1", "an integer",
                                         "a number", "a word", "a path"};

/* In the order of ebi_definite_side, eb_route and eb_secular. */
static const char *const definite_words[] = {"b", "a", NULL};
static const char *const route_words[] = {"auto", "direct", "paper", NULL};
static const char *const secular_words[] = {"rational", "bisection", "tolerances", NULL};

static const struct {
    const char *name;
    option_kind kind;
    const char *const *words;
} options[EBI_OPTIONS] = {
    [EBI_OPTION_A] = {"a", MATRIX, NULL},
    [EBI_OPTION_B] = {"b", MATRIX, NULL},
    [EBI_OPTION_D] = {"d", MATRIX, NULL},
    [EBI_OPTION_E] = {"e", MATRIX, NULL},
    [EBI_OPTION_GIVEN_VALUES] = {"given-values", MATRIX, NULL},
    [EBI_OPTION_GIVEN_VECTORS] = {"given-vectors", MATRIX, NULL},
    [EBI_OPTION_VECTORS] = {"vectors", FLAG, NULL},
    [EBI_OPTION_DENSITY] = {"density", FLAG, NULL},
    [EBI_OPTION_ADJOINT_A] = {"adjoint-a", FLAG, NULL},
    [EBI_OPTION_ADJOINT_B] = {"adjoint-b", FLAG, NULL},
    [EBI_OPTION_FIRST] = {"first", INTEGER, NULL},
    [EBI_OPTION_COUNT] = {"count", INTEGER, NULL},
    [EBI_OPTION_INDEX] = {"index", INTEGER, NULL},
    [EBI_OPTION_BLOCK] = {"block", INTEGER, NULL},
    [EBI_OPTION_LOW] = {"low", NUMBER, NULL},
    [EBI_OPTION_ABOVE] = {"above", NUMBER, NULL},
    [EBI_OPTION_HIGH] = {"high", NUMBER, NULL},
    [EBI_OPTION_SHIFT] = {"shift", NUMBER, NULL},
    [EBI_OPTION_DEFINITE] = {"definite", WORD, definite_words},
    [EBI_OPTION_ROUTE] = {"route", WORD, route_words},
    [EBI_OPTION_SECULAR] = {"secular", WORD, secular_words},
    [EBI_OPTION_PARTS] = {"parts", PATH, NULL},
    [EBI_OPTION_SHARE] = {"share", INTEGER, NULL},
    [EBI_OPTION_SHARES] = {"shares", INTEGER, NULL},
};

#define HAS(option) (1U << EBI_OPTION_##option)
#define QUESTION                                                                                   \
    (HAS(B) | HAS(DEFINITE) | HAS(VECTORS) | HAS(FIRST) | HAS(COUNT) | HAS(LOW) | HAS(ABOVE) |     \
     HAS(HIGH))

static const struct {
    const char *name;
    ebi_runner run;
    unsigned needs, allows; /* sets of options */
} tasks[] = {
    {"eig", ebi_run_eig, HAS(A), QUESTION},
    {"svd", ebi_run_svd, HAS(A), HAS(VECTORS) | HAS(FIRST) | HAS(COUNT) | HAS(ROUTE)},
    {"cond", ebi_run_cond, HAS(A), HAS(ROUTE)},
    {"inverse", ebi_run_inverse, HAS(A), HAS(ROUTE)},
    {"inertia", ebi_run_inertia, HAS(A), HAS(B) | HAS(SHIFT)},
    {"gap", ebi_run_gap, HAS(A) | HAS(INDEX), HAS(B) | HAS(ROUTE)},
    {"projector", ebi_run_projector, HAS(A) | HAS(INDEX), HAS(B) | HAS(DENSITY) | HAS(ROUTE)},
    {"verify", ebi_run_verify, HAS(A) | HAS(GIVEN_VALUES) | HAS(GIVEN_VECTORS), HAS(B)},
    {"multiply", ebi_run_multiply, HAS(A) | HAS(B), HAS(ADJOINT_A) | HAS(ADJOINT_B)},
    {"qr", ebi_run_qr, HAS(A), 0},
    {"rotate", ebi_run_rotate, HAS(A) | HAS(BLOCK) | HAS(INDEX), 0},
    {"rotate-bulge", ebi_run_rotate_bulge, HAS(A) | HAS(BLOCK) | HAS(INDEX), 0},
    {"halve", ebi_run_halve, HAS(A), HAS(VECTORS)},
    {"reduce", ebi_run_reduce, HAS(A), HAS(VECTORS)},
    {"bini-pan", ebi_run_bini_pan, HAS(D) | HAS(E), 0},
    {"dc", ebi_run_dc, HAS(D) | HAS(E), HAS(VECTORS) | HAS(SECULAR)},
    {"share", ebi_run_share, HAS(A) | HAS(PARTS), QUESTION | HAS(SHARE) | HAS(SHARES)},
    {"merge", ebi_run_merge, HAS(PARTS), HAS(VECTORS)},
};

const char *eb_task_name(size_t index)
{
    return index < sizeof tasks / sizeof tasks[0] ? tasks[index].name : NULL;
}

eb_status eb_request_new(eb_request **out, const char *task, eb_ctx *ctx)
{
    *out = NULL;
    for (size_t index = 0; eb_task_name(index); index++) {
        if (strcmp(task, eb_task_name(index)) == 0) {
            *out = ebi_alloc(1, sizeof **out);
            (*out)->task = index;
            for (int option = 0; option < EBI_OPTIONS; option++) {
                fmpq_init((*out)->number + option);
            }
            return EB_OK;
        }
    }
    return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no task \"%s\"", task);
}

void eb_request_free(eb_request *request)
{
    for (int option = 0; request && option < EBI_OPTIONS; option++) {
        fmpq_clear(request->number + option);
        flint_free(request->path[option]);
    }
    flint_free(request);
}

/* The task's option of that name, or -1 with a message. */
static int find_option(const eb_request *request, const char *name, eb_ctx *ctx)
{
    const unsigned known = tasks[request->task].needs | tasks[request->task].allows;
    for (int option = 0; option < EBI_OPTIONS; option++) {
        if ((known >> option & 1) && strcmp(name, options[option].name) == 0) {
            return option;
        }
    }
    (void)ebi_fail(ctx, EB_ERR_ARGUMENT, "%s has no option \"%s\"", tasks[request->task].name,
                   name);
    return -1;
}

static eb_status refuse_value(int option, eb_ctx *ctx)
{
    return option < 0 ? EB_ERR_ARGUMENT
                      : ebi_fail(ctx, EB_ERR_ARGUMENT, "the option \"%s\" takes %s",
                                 options[option].name, kind_names[options[option].kind]);
}

static bool has_kind(int option, option_kind kind)
{
    return option >= 0 && options[option].kind == kind;
}

eb_status eb_request_set_matrix(eb_request *request, const char *option, const eb_exact *value,
                                eb_ctx *ctx)
{
    const int found = find_option(request, option, ctx);
    if (!has_kind(found, MATRIX) || !value) {
        return refuse_value(found, ctx);
    }
    request->matrix[found] = value;
    request->given[found] = true;
    return EB_OK;
}

eb_status eb_request_set_integer(eb_request *request, const char *option, slong value, eb_ctx *ctx)
{
    const int found = find_option(request, option, ctx);
    if (!has_kind(found, INTEGER) && !(has_kind(found, FLAG) && (value == 0 || value == 1))) {
        return refuse_value(found, ctx);
    }
    request->integer[found] = value;
    request->given[found] = true;
    return EB_OK;
}

static eb_status set_word(eb_request *request, int option, const char *word, eb_ctx *ctx)
{
    for (slong place = 0; options[option].words[place]; place++) {
        if (strcmp(word, options[option].words[place]) == 0) {
            request->integer[option] = place;
            request->given[option] = true;
            return EB_OK;
        }
    }
    return ebi_fail(ctx, EB_ERR_ARGUMENT, "the option \"%s\" has no value \"%s\"",
                    options[option].name, word);
}

static eb_status set_number(eb_request *request, int option, const char *text, eb_ctx *ctx)
{
    fmpq_t number;
    fmpq_init(number);
    const eb_status status = eb_parse_number(number, NULL, NULL, text, 0, ctx);
    if (status == EB_OK) {
        fmpq_swap(request->number + option, number);
        request->given[option] = true;
    }
    fmpq_clear(number);
    return status;
}

eb_status eb_request_set_text(eb_request *request, const char *option, const char *value,
                              eb_ctx *ctx)
{
    const int found = find_option(request, option, ctx);
    if (has_kind(found, WORD)) {
        return set_word(request, found, value, ctx);
    }
    if (has_kind(found, PATH)) {
        flint_free(request->path[found]);
        request->path[found] = ebi_text_copy(value);
        request->given[found] = true;
        return EB_OK;
    }
    return has_kind(found, NUMBER) ? set_number(request, found, value, ctx)
                                   : refuse_value(found, ctx);
}

eb_status eb_request_run(eb_result **out, const eb_request *request, eb_ctx *ctx)
{
    *out = NULL;
    for (int option = 0; option < EBI_OPTIONS; option++) {
        if ((tasks[request->task].needs >> option & 1) && !request->given[option]) {
            return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s needs the option \"%s\"",
                            tasks[request->task].name, options[option].name);
        }
    }
    eb_result *result = ebi_result_new();
    const eb_status status = tasks[request->task].run(result, request, ctx);
    if (ebi_answered(status)) {
        *out = result;
    } else {
        eb_result_free(result);
    }
    return status;
}
