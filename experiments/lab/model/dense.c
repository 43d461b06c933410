/* The product, and the factorisations that rest on it. */
#include <math.h>

#include "cost.h"

static void classical(lab_cost *sum, slong m, slong k, slong n, int how)
{
    const lab_integer entries = k ? m * n - (how & LAB_LOWER ? n * (n - 1) / 2 : 0) : 0;
    lab_charge(sum, (lab_cost){how & LAB_UPDATE ? k : k - 1, k, 0}, entries);
}

/* Square products of the least dimension q, each of 2 q^omega operations. */
static void hypothetical(lab_cost *sum, double omega, slong m, slong k, slong n)
{
    const double least = (double)FLINT_MIN(FLINT_MIN(m, k), n);
    const double terms = least > 0 ? (double)(m * k) * (double)n * pow(least, omega - 3) : 0;
    lab_charge(sum, (lab_cost){1, 1, 0}, (lab_integer)round(terms));
}

void lab_cost_product(lab_cost *sum, const lab_model *model, slong m, slong k, slong n, int how)
{
    if (model->omega > 0) {
        hypothetical(sum, model->omega, m, k, n);
        return;
    }
    if (FLINT_MIN(FLINT_MIN(m, k), n) <= model->strassen) {
        classical(sum, m, k, n, how);
        return;
    }
    const int update = how & LAB_UPDATE;
    lab_cost half = {0};
    lab_cost_product(&half, model, m / 2, k / 2, n / 2, LAB_SET);
    lab_charge(sum, half, 7);
    sum->sums += 5 * (k / 2) * (m / 2 + n / 2) + (update ? 12 : 8) * (m / 2) * (n / 2);
    classical(sum, m - m % 2, k % 2, n - n % 2, LAB_UPDATE);
    classical(sum, m % 2, k, n - n % 2, update);
    classical(sum, m, k, n % 2, update);
}

static void reflection(lab_cost *sum, slong m)
{
    lab_charge(sum, (lab_cost){m, m, m + 1}, m > 1);
}

/* C -= V (T X) for k reflections of m rows. */
static void subtract(lab_cost *sum, const lab_model *model, slong m, slong k, slong columns)
{
    lab_cost_product(sum, model, k, k, columns, LAB_SET);
    lab_cost_product(sum, model, m, k, columns, LAB_UPDATE);
}

static void apply(lab_cost *sum, const lab_model *model, slong m, slong k, slong columns)
{
    lab_cost_product(sum, model, k, m, columns, LAB_SET);
    subtract(sum, model, m, k, columns);
}

static void factor(lab_cost *sum, const lab_model *model, slong m, slong n)
{
    if (n == 1) {
        reflection(sum, m);
        return;
    }
    const slong half = n / 2;
    const slong rest = n - half;
    factor(sum, model, m, half);
    apply(sum, model, m, half, rest);
    factor(sum, model, m - half, rest);
    lab_cost_product(sum, model, half, m - half, rest, LAB_SET);
    lab_cost_product(sum, model, half, rest, rest, LAB_SET);
    lab_cost_product(sum, model, half, half, rest, LAB_SET);
}

static lab_cost remembered_factor(lab_model *model, slong m, slong n)
{
    for (size_t k = 0; k < LAB_KNOWN_FACTORS; k++) {
        if (model->known[k].rows == m && model->known[k].cols == n) {
            return model->known[k].cost;
        }
    }
    const size_t k = model->factored++ % LAB_KNOWN_FACTORS;
    model->known[k].rows = m;
    model->known[k].cols = n;
    model->known[k].cost = (lab_cost){0};
    factor(&model->known[k].cost, model, m, n);
    return model->known[k].cost;
}

void lab_cost_qr(lab_cost *sum, lab_model *model, slong m, slong n, slong columns)
{
    const slong k = FLINT_MIN(m, n);
    lab_charge(sum, remembered_factor(model, m, k), 1);
    apply(sum, model, m, k, n - k);
    subtract(sum, model, m, k, columns);
}

static void solve(lab_cost *sum, const lab_model *model, slong n, slong columns)
{
    if (n == 1) {
        sum->quotients += columns;
        return;
    }
    lab_cost half = {0};
    solve(&half, model, n / 2, columns);
    lab_charge(sum, half, 2 - n % 2);
    lab_cost_product(sum, model, n - n / 2, n / 2, columns, LAB_UPDATE);
    if (n % 2) {
        solve(sum, model, n - n / 2, columns);
    }
}

static void cholesky(lab_cost *sum, const lab_model *model, slong n)
{
    if (n == 1) {
        sum->quotients++;
        return;
    }
    const slong half = n / 2;
    const slong rest = n - half;
    cholesky(sum, model, half);
    solve(sum, model, half, rest);
    lab_cost_product(sum, model, rest, half, rest, LAB_UPDATE | LAB_LOWER);
    cholesky(sum, model, rest);
}

void lab_cost_congruence(lab_cost *sum, const lab_model *model, slong n)
{
    cholesky(sum, model, n);
    solve(sum, model, n, n);
    solve(sum, model, n, n);
}

void lab_cost_householder(lab_cost *sum, const lab_model *model, slong n, bool with_q)
{
    for (slong m = 1; n > 2 && m < n; m++) {
        reflection(sum, m);
        if (m > 1) {
            classical(sum, m, m, 1, LAB_SET);
            lab_charge(sum, (lab_cost){2 * m - 1, 3 * m + 1, 0}, 1); /* w from A v */
        }
        lab_cost_product(sum, model, m, 2, m, LAB_UPDATE | LAB_LOWER);
        if (with_q) {
            apply(sum, model, m, 1, m);
        }
    }
}
