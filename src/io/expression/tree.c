#include "io/expression/tree.h"

void ebi_outline_clear(ebi_outline *tree)
{
    for (int k = 0; k < tree->capacity; k++) {
        ebi_value_clear(&tree->term[k].value);
    }
    flint_free(tree->term);
}

int ebi_outline_add(ebi_outline *tree, ebi_outline_kind kind, ebi_op op,
                    const int of[EBI_MAX_ARITY])
{
    if (tree->count == EB_MAX_EXPRESSION_SIZE) {
        return EBI_NO_TERM;
    }
    if (tree->count == tree->capacity) {
        const int capacity = 2 * tree->count + 16;
        tree->term = flint_realloc(tree->term, (size_t)capacity * sizeof(ebi_outline_term));
        while (tree->capacity < capacity) {
            ebi_value_init(&tree->term[tree->capacity++].value);
        }
    }
    ebi_outline_term *term = tree->term + tree->count;
    *term = (ebi_outline_term){kind, op, .varies = kind == EBI_TERM_ROW || kind == EBI_TERM_COLUMN,
                               .value = term->value};
    ebi_value_set_si(&term->value, 0, 0);
    for (int k = 0; k < EBI_MAX_ARITY; k++) {
        term->of[k] = of ? of[k] : EBI_NO_TERM;
        if (term->of[k] != EBI_NO_TERM) {
            term->varies = term->varies || tree->term[term->of[k]].varies;
            tree->term[term->of[k]].uses++;
        }
    }
    return tree->count++;
}

typedef struct {
    ebi_outline *tree;
    ebi_folder *f;
    slong i, j;
} place;

static void fold_term(ebi_value *out, const place *at, int index);

static void fold_operation(ebi_value *out, const place *at, const ebi_outline_term *term)
{
    const int arity = ebi_facts_of(term->op)->arity;
    ebi_value x[EBI_MAX_ARITY];
    for (int k = 0; k < EBI_MAX_ARITY; k++) {
        ebi_value_init(x + k);
    }
    if (arity > 0) {
        fold_term(x, at, term->of[0]);
    }
    if (term->op == EBI_OP_IF && !x->node) {
        fold_term(x, at, term->of[ebi_rational_is_zero(x->factor) ? 2 : 1]);
    } else {
        for (int k = 1; k < arity; k++) {
            fold_term(x + k, at, term->of[k]);
        }
        ebi_fold(at->f, term->op, x);
    }
    ebi_value_clear(out);
    *out = x[0];
    for (int k = 1; k < EBI_MAX_ARITY; k++) {
        ebi_value_clear(x + k);
    }
}

/* A term is folded once in a round, and once for all if it does not vary. */
static void fold_term(ebi_value *out, const place *at, int index)
{
    ebi_outline_term *term = at->tree->term + index;
    if (*at->f->cause) {
        return;
    }
    if (term->kind == EBI_TERM_ROW || term->kind == EBI_TERM_COLUMN) {
        ebi_value_set_si(out, term->kind == EBI_TERM_ROW ? at->i : at->j, 0);
        return;
    }
    if (term->kind == EBI_TERM_NUMBER || term->round == at->tree->round ||
        (term->round > 0 && !term->varies)) {
        ebi_value_set(out, &term->value);
        return;
    }
    if (term->kind == EBI_TERM_NEGATION) {
        fold_term(out, at, term->of[0]);
        ebi_rational_negate(out->factor);
    } else {
        fold_operation(out, at, term);
    }
    if (!*at->f->cause && (term->uses > 1 || (!term->varies && at->f->remembers))) {
        ebi_value_set(&term->value, out);
        term->round = at->tree->round;
    }
}

void ebi_outline_fold(ebi_value *out, ebi_outline *tree, ebi_folder *f, slong i, slong j)
{
    tree->round++;
    f->spent = 0;
    f->cause[0] = '\0';
    fold_term(out, &(place){tree, f, i, j}, tree->root);
}
