/* Rounding eight sums at a time into MPFR numbers. */
#include "multiply/fast/ifma/lanes.h"

#ifdef EBI_HAVE_IFMA

/* Eight integers in two's complement, times 2^unit. */
typedef struct {
    ebi_lanes unit;
    ebi_lanes *limb;
    slong size;
} fixed;

/* Up to eight entries of a column of C. */
typedef struct {
    mpfr_ptr first;
    slong step, bits;
    __mmask8 needed;
} target;

/* The most digits in which a sum and its entry of C are added. */
static slong widest(const ebi_sums *sums)
{
    return sums->size + 2 * (sums->job->c.bits / EBI_DIGIT) + 8;
}

slong ebi_lanes_spare(const ebi_sums *sums)
{
    return 2 * widest(sums) + EBI_LANES;
}

/* Propagates carries through digits first .. end - 1 of the sum, or of c +- the sum. */
EBI_IFMA_INLINE void to_limbs(fixed *x, const ebi_sums *sums, const ebi_lanes *digit, slong first,
                              slong end, const ebi_numbers *c)
{
    const __mmask8 subtract = c && sums->job->update == EBI_SUB ? 0xff : 0;
    ebi_lanes carry = ebi_all(0);
    ebi_lanes limb = ebi_all(0);
    ebi_lanes old[EBI_LANES];
    slong filled = 0;
    slong size = 0;
    x->unit += first * EBI_DIGIT;
    for (slong d = first; d < end; d++) {
        ebi_lanes sum = (ulong)d < (ulong)sums->size ? digit[d * sums->stride] : ebi_all(0);
        if (c) {
            if ((d - first) % EBI_LANES == 0) {
                ebi_read_digits(old, c, x->unit + (d - first) * EBI_DIGIT);
            }
            sum = ebi_negate_lanes(sum, subtract) +
                  ebi_negate_lanes(old[(d - first) & 7], c->negative);
        }
        sum += carry;
        carry = sum >> EBI_DIGIT;
        sum &= EBI_DIGIT_MASK;
        limb |= _mm512_sllv_epi64(sum, ebi_all(filled));
        filled += EBI_DIGIT;
        if (filled >= FLINT_BITS) {
            filled -= FLINT_BITS;
            x->limb[size++] = limb;
            limb = _mm512_srlv_epi64(sum, ebi_all(EBI_DIGIT - filled));
        }
    }
    if (filled > 0) {
        x->limb[size++] = limb | _mm512_sllv_epi64(carry, ebi_all(filled));
    }
    x->size = size;
}

/* The general case, for exponents that are far apart, extreme or not numbers. */
static EBI_IFMA slong store_singly(const target *c, ebi_update update, const fixed *x,
                                   __mmask8 negate, ebi_lanes tops)
{
    mp_limb_t *limbs = (mp_limb_t *)(x->limb + x->size);
    slong rounding = EBI_EXACT;
    for (int lane = 0; lane < EBI_LANES; lane++) {
        if (c->needed >> lane & 1) {
            for (slong l = 0; l < x->size; l++) {
                limbs[l] = (mp_limb_t)x->limb[l][lane];
            }
            if (negate >> lane & 1) {
                mpn_neg(limbs, limbs, x->size);
            }
            const slong error = ebi_fixed_store(c->first + lane * c->step, update, limbs, x->size,
                                                x->unit[lane], limbs + x->size);
            rounding = ebi_max(rounding, error - tops[lane]);
        }
    }
    return rounding;
}

/* Negates the given lanes, and finds the bits low .. width - 1 that span each magnitude. */
EBI_IFMA_INLINE void take_magnitudes(ebi_lanes *low, ebi_lanes *width, const fixed *x,
                                     __mmask8 negative)
{
    const ebi_lanes flip = _mm512_movm_epi64(negative);
    __mmask8 all_zero = 0xff;
    *low = *width = ebi_all(0);
    for (slong l = 0; l < x->size; l++) {
        ebi_lanes limb = x->limb[l] ^ flip;
        limb = _mm512_mask_sub_epi64(limb, all_zero, limb, flip);
        x->limb[l] = limb;
        const __mmask8 nonzero = _mm512_test_epi64_mask(limb, limb);
        const ebi_lanes end = ebi_all((l + 1) * FLINT_BITS);
        const ebi_lanes lowest = limb & ebi_negate_lanes(limb, 0xff);
        *low = _mm512_mask_sub_epi64(*low, all_zero, end - 1, _mm512_lzcnt_epi64(lowest));
        *width = _mm512_mask_sub_epi64(*width, nonzero, end, _mm512_lzcnt_epi64(limb));
        all_zero &= (__mmask8)~nonzero;
    }
}

/* out[l] = limb start + l of x, in the given lanes. These seldom have more than two starts. */
EBI_IFMA_INLINE void align_limbs(ebi_lanes *out, slong count, const fixed *x, ebi_lanes start,
                                 __mmask8 lanes)
{
    for (__mmask8 done = 0; lanes; lanes &= (__mmask8)~done) {
        const slong first = _mm512_maskz_compress_epi64(lanes, start)[0];
        const __mmask8 keep = done;
        done |= _mm512_cmpeq_epi64_mask(start, ebi_all(first));
        for (slong l = 0; l < count; l++) {
            const ebi_lanes limb =
                (ulong)(first + l) < (ulong)x->size ? x->limb[first + l] : ebi_all(0);
            out[l] = keep ? _mm512_mask_blend_epi64(keep, limb, out[l]) : limb;
        }
    }
}

/* From length + 2 limbs whose last has `shift` bits, to the mantissas in out[1 .. length], rounded
 * to nearest with ties away from zero. Returns the lanes that reached the next power of two. */
EBI_IFMA_INLINE __mmask8 round_limbs(ebi_lanes *out, slong length, slong bits, ebi_lanes shift)
{
    const slong half = (length + 1) * FLINT_BITS - bits - 1;
    ebi_lanes carry = ebi_all((slong)(UWORD(1) << (half & 63)));
    __mmask8 wrapped = 0;
    for (slong l = half >> 6; l <= length; l++) {
        const ebi_lanes limb =
            _mm512_srlv_epi64(out[l], shift) | _mm512_sllv_epi64(out[l + 1], FLINT_BITS - shift);
        out[l] = _mm512_add_epi64(limb, carry);
        wrapped = _mm512_cmplt_epu64_mask(out[l], limb);
        carry = _mm512_maskz_set1_epi64(wrapped, 1);
    }
    out[1] &= (slong)(~UWORD(0) << (-bits & 63));
    out[length] |= INT64_MIN;
    return wrapped;
}

EBI_IFMA_INLINE void write_numbers(const target *c, const ebi_lanes *limb, slong length,
                                   ebi_lanes exponents, __mmask8 negative)
{
    const volatile ebi_lanes exponent = exponents;
    const volatile ebi_lanes sign = _mm512_movm_epi64(negative) | 1;
    for (slong l = 0; l < length; l += EBI_LANES) {
        ebi_lanes number[EBI_LANES];
#pragma GCC unroll 8
        for (slong d = 0; d < EBI_LANES; d++) {
            number[d] = limb[l + d];
        }
        ebi_transpose(number);
        const __mmask8 inside = ebi_first_lanes(length - l);
#pragma GCC unroll 8
        for (int lane = 0; lane < EBI_LANES; lane++) {
            if (c->needed >> lane & 1) {
                mpfr_ptr entry = c->first + lane * c->step;
                _mm512_mask_storeu_epi64(entry->_mpfr_d + l, inside, number[lane]);
                entry->_mpfr_sign = (mpfr_sign_t)sign[lane];
                entry->_mpfr_exp = exponent[lane];
            }
        }
    }
}

EBI_IFMA_INLINE slong store_rounded(const target *c, const fixed *x, ebi_lanes tops)
{
    const __mmask8 negative = _mm512_movepi64_mask(x->limb[x->size - 1]);
    const slong length = ebi_ceil_div(c->bits, FLINT_BITS);
    ebi_lanes low, width;
    take_magnitudes(&low, &width, x, negative);
    const ebi_lanes exponent = x->unit + width;
    if (_mm512_mask_cmpge_epi64_mask(c->needed, _mm512_abs_epi64(exponent),
                                     ebi_all(MPFR_EMAX_DEFAULT))) {
        return store_singly(c, EBI_SET, x, negative, tops);
    }
    ebi_lanes *out = x->limb + x->size;
    align_limbs(out, length + 2, x, (width >> 6) - (length + 1), c->needed);
    const __mmask8 wrapped = round_limbs(out, length, c->bits, width & 63);
    write_numbers(c, out + 1, length,
                  _mm512_mask_blend_epi64(_mm512_test_epi64_mask(width, width),
                                          ebi_all(__MPFR_EXP_ZERO),
                                          exponent - _mm512_movm_epi64(wrapped)),
                  negative);
    const __mmask8 inexact = _mm512_mask_cmpgt_epi64_mask(c->needed, width - low, ebi_all(c->bits));
    return _mm512_reduce_max_epi64(
        _mm512_mask_sub_epi64(ebi_all(EBI_EXACT), inexact, exponent, tops + (c->bits + 1)));
}

slong ebi_lanes_store(const ebi_sums *sums, const ebi_lanes *digit, ebi_lanes tops, slong i,
                      slong j, int part, ebi_lanes *spare)
{
    const ebi_job *job = sums->job;
    const target c = {
        part ? eb_mat_im(&job->c, i, j) : eb_mat_re(&job->c, i, j), job->c.row_step, job->c.bits,
        ebi_first_lanes(job->c.rows - i) & (__mmask8)~ebi_first_lanes(job->lower ? j - i : 0)};
    if (!c.needed) {
        return EBI_EXACT;
    }
    ebi_prefetch_numbers(&job->c, i, j);
    tops += job->b.line[j].top;
    fixed x = {tops - sums->scale, spare, 0};
    if (job->update == EBI_SET) {
        to_limbs(&x, sums, digit, 0, sums->size, NULL);
        return store_rounded(&c, &x, tops);
    }
    ebi_numbers old = ebi_read_numbers(c.first, c.step, job->c.rows - i);
    old.regular &= c.needed;
    const ebi_lanes above = _mm512_maskz_sub_epi64(old.regular, old.exponent, x.unit);
    const ebi_lanes below = _mm512_maskz_sub_epi64(old.regular, ebi_all(c.bits), above);
    const slong first = -ebi_ceil_div(ebi_max(_mm512_reduce_max_epi64(below), 0), EBI_DIGIT);
    const slong bits = ebi_max(_mm512_reduce_max_epi64(above), sums->size * EBI_DIGIT - 1);
    const slong end = ebi_ceil_div(bits + 2, EBI_DIGIT);
    if (end - first > widest(sums) || (c.needed & ~(old.regular | old.zero))) {
        to_limbs(&x, sums, digit, 0, sums->size, NULL);
        return store_singly(&c, job->update, &x, 0, tops);
    }
    to_limbs(&x, sums, digit, first, end, &old);
    return store_rounded(&c, &x, tops);
}

#endif
