#include "expression/fold.h"

enum {
    EXACT_BITS = EB_MAX_EXPONENT, /* of all long numbers in one expression */
    SHORT_BITS = 256,             /* a number up to this length is not counted */
    MEMO_SLOTS = 4099,
    MEMO_BITS = 1 << 16
};

/* The result of an operation on real numbers whose numerators and denominators are words. */
typedef struct ebi_memo {
    slong key[5];
    fmpq result;
} memo;

void ebi_folder_clear(ebi_folder *f)
{
    for (slong k = 0; f->memo && k < MEMO_SLOTS; k++) {
        fmpq_clear(&f->memo[k].result);
    }
    flint_free(f->memo);
}

ebi_node ebi_value_node(ebi_graph *graph, const ebi_value *x)
{
    if (x->node && ebi_rational_is_one(x->factor)) {
        return x->node;
    }
    const ebi_node factor = ebi_graph_constant(graph, x->factor, x->factor + 1);
    return x->node ? ebi_graph_node(graph, EBI_OP_MUL, factor, x->node, EBI_NO_NODE) : factor;
}

static bool is_word(const fmpq *x)
{
    return !x || (fmpq_is_zero(x + 1) && !COEFF_IS_MPZ(*fmpq_numref(x)) &&
                  !COEFF_IS_MPZ(*fmpq_denref(x)));
}

/* Sets `key`, and returns the slot for it; NULL if the operation is not worth remembering. */
static memo *find_memo(slong key[5], ebi_folder *f, const fmpq *x, ebi_op op, const fmpq *y)
{
    const bool slow =
        op == EBI_OP_GAMMA || op == EBI_OP_BINOMIAL || op == EBI_OP_POW || op == EBI_OP_ZETA;
    if (!f->remembers || !slow || !is_word(x) || !is_word(y)) {
        return NULL;
    }
    const slong words[5] = {op, x->den, y ? y->den : 0, y ? y->num : 0, x->num};
    ulong hash = 0;
    for (int k = 0; k < 5; k++) {
        key[k] = words[k];
        hash = 1009 * hash + (ulong)words[k];
    }
    f->memo = f->memo ? f->memo : ebi_alloc(MEMO_SLOTS, sizeof(memo));
    return f->memo + hash % MEMO_SLOTS;
}

static void refuse_pole(ebi_folder *f, ebi_op op)
{
    if (op == EBI_OP_DIV || op == EBI_OP_POW) {
        (void)snprintf(f->cause, sizeof f->cause, "divides by zero");
    } else {
        (void)snprintf(f->cause, sizeof f->cause, "takes %s at a pole", ebi_facts_of(op)->name);
    }
}

/* x = op(x, y) if that is rational and short enough; returns whether it did, or met a pole. */
static bool compute(ebi_folder *f, fmpq *x, ebi_op op, const fmpq *y)
{
    slong key[5];
    memo *slot = find_memo(key, f, x, op, y);
    const slong before = ebi_rational_bits(x);
    ebi_outcome outcome = EBI_RATIONAL;
    if (slot && memcmp(slot->key, key, sizeof key) == 0) {
        fmpq_set(x, &slot->result);
        slot = NULL;
    } else {
        outcome = ebi_rational_apply(x, op, y, ebi_max(EXACT_BITS - f->spent, SHORT_BITS));
    }
    const slong bits = ebi_max(before, ebi_rational_bits(x));
    f->spent += bits > SHORT_BITS ? bits : 0;
    if (slot && outcome == EBI_RATIONAL && fmpq_is_zero(x + 1) && bits <= MEMO_BITS) {
        memcpy(slot->key, key, sizeof key);
        fmpq_set(&slot->result, x);
    }
    if (outcome == EBI_POLE) {
        refuse_pole(f, op);
    }
    return outcome != EBI_NOT_RATIONAL;
}

static void make_node(ebi_folder *f, ebi_op op, ebi_value *x)
{
    ebi_node of[EBI_MAX_ARITY] = {EBI_NO_NODE};
    for (int k = 0; k < ebi_facts_of(op)->arity; k++) {
        of[k] = ebi_value_node(f->graph, x + k);
    }
    ebi_value_set_si(x, 1, 0);
    x->node = ebi_graph_node(f->graph, op, of[0], of[1], of[2]);
}

/* Negates x if its factor's real part is negative; returns whether it did. */
static bool drop_sign(ebi_value *x)
{
    const bool negative = fmpq_sgn(x->factor) < 0;
    if (negative) {
        ebi_rational_negate(x->factor);
    }
    return negative;
}

static void add(ebi_folder *f, ebi_value *x)
{
    if (x[1].node < x[0].node) {
        const ebi_value first = x[1];
        x[1] = x[0];
        x[0] = first;
    }
    if (x[0].node == x[1].node && compute(f, x[0].factor, EBI_OP_ADD, x[1].factor)) {
        return;
    }
    if (!x->node && ebi_rational_is_zero(x->factor)) {
        ebi_value_set(x, x + 1);
        return;
    }
    const bool negated = drop_sign(x);
    if (negated) {
        ebi_rational_negate(x[1].factor);
    }
    make_node(f, EBI_OP_ADD, x);
    fmpq_set_si(x->factor, negated ? -1 : 1, 1);
}

/* The rational of which the node is the square root, or NULL. */
static const fmpq *radicand(const ebi_graph *graph, ebi_node node)
{
    return node && graph->vertex[node].op == EBI_OP_SQRT
               ? ebi_graph_parts(graph, graph->vertex[node].of[0])
               : NULL;
}

static void multiply(ebi_folder *f, ebi_op op, ebi_value *x)
{
    if (!compute(f, x[0].factor, op, x[1].factor)) {
        make_node(f, op, x);
        return;
    }
    const fmpq *square = x[0].node == x[1].node ? radicand(f->graph, x->node) : NULL;
    if (square && op == EBI_OP_MUL && compute(f, x->factor, op, square)) {
        x->node = EBI_NO_NODE;
    } else if (x[1].node && !x[0].node && op == EBI_OP_MUL) {
        x->node = x[1].node;
    } else if (x[1].node) {
        const fmpq one = {1, 1};
        const ebi_node first = x->node ? x->node : ebi_graph_constant(f->graph, &one, NULL);
        x->node = ebi_graph_node(f->graph, op, first, x[1].node, EBI_NO_NODE);
    }
}

static void raise_to_power(ebi_folder *f, ebi_value *x)
{
    const fmpq *exponent = x[1].node ? NULL : x[1].factor;
    const bool whole = exponent && ebi_rational_is_integer(exponent);
    const bool odd = whole && fmpz_is_odd(fmpq_numref(exponent));
    const ebi_vertex base = x->node ? f->graph->vertex[x->node] : (ebi_vertex){0};
    const fmpq *power_of_e = base.op == EBI_OP_EXP ? ebi_graph_parts(f->graph, base.of[0]) : NULL;
    if (power_of_e && ebi_rational_is_one(power_of_e) && ebi_rational_is_one(x->factor)) {
        ebi_value_set(x, x + 1);
        ebi_fold(f, EBI_OP_EXP, x);
    } else if (whole && fmpz_equal_si(fmpq_numref(exponent), 2)) {
        ebi_value_set(x + 1, x);
        multiply(f, EBI_OP_MUL, x);
    } else {
        const bool negated = whole && drop_sign(x);
        make_node(f, EBI_OP_POW, x);
        fmpq_set_si(x->factor, negated && odd ? -1 : 1, 1);
    }
}

static void apply(ebi_folder *f, ebi_op op, ebi_value *x)
{
    const ebi_op_facts *operation = ebi_facts_of(op);
    if (operation->arity == 1 && x->node && f->graph->vertex[x->node].op == EBI_OP_PI) {
        const ebi_outcome outcome = ebi_rational_apply_at_pi(x->factor, op);
        if (outcome == EBI_POLE) {
            refuse_pole(f, op);
        }
        if (outcome != EBI_NOT_RATIONAL) {
            x->node = EBI_NO_NODE;
            return;
        }
    }
    const bool negated = (operation->traits & (EBI_OP_ODD | EBI_OP_EVEN)) && drop_sign(x);
    make_node(f, op, x);
    fmpq_set_si(x->factor, negated && (operation->traits & EBI_OP_ODD) ? -1 : 1, 1);
}

void ebi_fold(ebi_folder *f, ebi_op op, ebi_value *x)
{
    const ebi_op_facts *operation = ebi_facts_of(op);
    bool rational = operation->arity > 0 && op != EBI_OP_IF;
    for (int k = 0; k < operation->arity && !*f->cause; k++) {
        rational = rational && !x[k].node;
        if (!x[k].node && (operation->traits & EBI_OP_REAL) && !fmpq_is_zero(x[k].factor + 1)) {
            (void)snprintf(f->cause, sizeof f->cause, "needs real numbers for %s", operation->name);
        }
    }
    if (*f->cause) {
        return;
    }
    if (op == EBI_OP_ADD) {
        add(f, x);
    } else if (op == EBI_OP_MUL || op == EBI_OP_DIV) {
        multiply(f, op, x);
    } else if (rational && compute(f, x->factor, op, operation->arity > 1 ? x[1].factor : NULL)) {
        return;
    } else if (op == EBI_OP_GCD) {
        (void)snprintf(f->cause, sizeof f->cause, "needs short rational numbers for gcd");
    } else if (op == EBI_OP_POW) {
        raise_to_power(f, x);
    } else {
        apply(f, op, x);
    }
    /* A node that may have no value stays beside a factor of 0, to be refused. */
    if (x->node && ebi_rational_is_zero(x->factor) && f->graph->vertex[x->node].defined) {
        x->node = EBI_NO_NODE;
    }
}
