#include "certify/counts/slicers.h"

void ebi_slicer_init(ebi_slicer *slicer, slong n, const mag_t norm, slong accuracy)
{
    *slicer = (ebi_slicer){.n = n, .accuracy = ebi_max(accuracy, EBI_MIN_ACCURACY)};
    mag_init_set(slicer->norm, norm);
    slicer->scale = mag_is_zero(norm) ? 0 : fmpz_get_si(MAG_EXPREF(norm)) + 1;
}

void ebi_slicer_clear(ebi_slicer *slicer)
{
    mag_clear(slicer->norm);
    flint_free(slicer->data);
    flint_free(slicer->digits);
    *slicer = (ebi_slicer){0};
}

slong ebi_slicer_cut(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    const int outside = arf_cmpabs_2exp_si(cut->x, slicer->scale) >= 0 ? arf_sgn(cut->x) : 0;
    if (outside) {
        arf_set_si_2exp_si(cut->x, outside, slicer->scale);
    }
    accuracy = ebi_min(ebi_max(accuracy, EBI_MIN_ACCURACY), slicer->accuracy);
    accuracy = slicer->cut(cut, determinant, slicer, accuracy);
    if (outside) {
        cut->below = outside > 0 ? slicer->n : 0;
        mag_zero(cut->error);
    }
    return accuracy;
}

void ebi_cut_init(ebi_cut *cut)
{
    arf_init(cut->x);
    cut->below = 0;
    mag_init(cut->error);
    mag_inf(cut->error);
}

void ebi_cut_clear(ebi_cut *cut)
{
    arf_clear(cut->x);
    mag_clear(cut->error);
}
