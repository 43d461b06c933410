#include "io/parts/stream.h"

enum { DIGIT_BITS = 7, CONTINUES = 1 << DIGIT_BITS, WORD_BYTES = 8, FEW_WORDS = 64 };

typedef enum { ZERO, BOUNDED, UNBOUNDED, INFINITE } ball_kind;

/* log2 of a size past every result that the limits on input and precision allow. A larger entry of
 * a vector would take very long to print. */
enum { LARGEST_MIDPOINT = 2 * EB_MAX_BITS };

/* Far past MPFR's range, and yet far from overflow. */
static const slong MOST_EXPONENT = (slong)1 << 40;

_Static_assert(FLINT_BITS == 8 * WORD_BYTES, "a word of the format is a limb");

void ebi_stream_init(ebi_stream *s, FILE *file, slong size)
{
    *s = (ebi_stream){.file = file, .left = size};
    SHA256Init(&s->hash);
}

static void catch_up(ebi_stream *s)
{
    SHA256Update(&s->hash, s->buffer + s->hashed, s->used - s->hashed);
    s->hashed = s->used;
}

ebi_digest ebi_stream_digest(ebi_stream *s)
{
    catch_up(s);
    SHA2_CTX copy = s->hash;
    ebi_digest digest;
    SHA256Final(digest.bytes, &copy);
    return digest;
}

static void drain(ebi_stream *s)
{
    catch_up(s);
    s->failed = s->failed || (s->file && fwrite(s->buffer, 1, s->used, s->file) != s->used);
    s->hashed = s->used = 0;
}

static inline void put_byte(ebi_stream *s, ulong byte)
{
    if (s->used == sizeof s->buffer) {
        drain(s);
    }
    s->buffer[s->used++] = (uint8_t)byte;
}

void ebi_put_bytes(ebi_stream *s, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        put_byte(s, ((const uint8_t *)bytes)[i]);
    }
}

void ebi_put_integer(ebi_stream *s, slong x)
{
    ulong rest = x < 0 ? ~((ulong)x << 1) : (ulong)x << 1;
    for (; rest >= CONTINUES; rest >>= DIGIT_BITS) {
        put_byte(s, rest | CONTINUES);
    }
    put_byte(s, rest);
}

void ebi_put_text(ebi_stream *s, const char *text)
{
    ebi_put_integer(s, (slong)strlen(text));
    ebi_put_bytes(s, text, strlen(text));
}

static void put_words(ebi_stream *s, const ulong *words, slong signed_count)
{
    ebi_put_integer(s, signed_count);
    for (slong k = 0; k < labs(signed_count); k++) {
        if (s->used + WORD_BYTES > sizeof s->buffer) {
            drain(s);
        }
        uint8_t *next = s->buffer + s->used;
        const ulong word = words[k];
#pragma GCC unroll 8
        for (int i = 0; i < WORD_BYTES; i++) {
            next[i] = (uint8_t)(word >> 8 * i);
        }
        s->used += WORD_BYTES;
    }
}

void ebi_put_fmpz(ebi_stream *s, const fmpz_t x)
{
    if (COEFF_IS_MPZ(*x)) {
        put_words(s, mpz_limbs_read(COEFF_TO_PTR(*x)), fmpz_sgn(x) * (slong)fmpz_size(x));
    } else {
        put_words(s, &(ulong){(ulong)labs(*x)}, fmpz_sgn(x));
    }
}

void ebi_put_fmpq(ebi_stream *s, const fmpq_t x)
{
    ebi_put_fmpz(s, fmpq_numref(x));
    ebi_put_fmpz(s, fmpq_denref(x));
}

/* A number that the reader would refuse is not written. */
static void put_exponent(ebi_stream *s, const fmpz_t exponent, slong less)
{
    const bool fits = fmpz_bits(exponent) < FLINT_BIT_COUNT((ulong)MOST_EXPONENT) - 1;
    s->failed = s->failed || !fits;
    ebi_put_integer(s, fits ? fmpz_get_si(exponent) - less : 0);
}

void ebi_put_mag(ebi_stream *s, const mag_t x)
{
    ebi_put_integer(s, (slong)MAG_MAN(x));
    put_exponent(s, MAG_EXPREF(x), mag_is_zero(x) ? 0 : MAG_BITS);
}

static void put_midpoint(ebi_stream *s, const arf_t x)
{
    fmpz_t mantissa, exponent;
    fmpz_init(mantissa);
    fmpz_init(exponent);
    if (arf_is_finite(x) && arf_cmpabs_2exp_si(x, LARGEST_MIDPOINT) < 0) {
        arf_get_fmpz_2exp(mantissa, exponent, x);
    }
    ebi_put_fmpz(s, mantissa);
    put_exponent(s, exponent, 0);
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
}

static ball_kind kind_of(const arb_t x)
{
    if (arb_is_finite(x) && arf_cmpabs_2exp_si(arb_midref(x), LARGEST_MIDPOINT) < 0) {
        return arb_is_zero(x) ? ZERO : BOUNDED;
    }
    return arf_is_pos_inf(arb_midref(x)) && mag_is_finite(arb_radref(x)) ? INFINITE : UNBOUNDED;
}

void ebi_put_ball(ebi_stream *s, const arb_t x)
{
    const ball_kind kind = kind_of(x);
    ebi_put_integer(s, kind);
    if (kind == BOUNDED || kind == UNBOUNDED) {
        put_midpoint(s, arb_midref(x));
    }
    if (kind == BOUNDED) {
        ebi_put_mag(s, arb_radref(x));
    }
}

void ebi_put_checksum(ebi_stream *s)
{
    const ebi_digest digest = ebi_stream_digest(s);
    ebi_put_bytes(s, digest.bytes, sizeof digest.bytes);
    drain(s);
}

/* Whether the buffer has a byte to read. */
static bool refill(ebi_stream *s)
{
    if (s->used == s->filled && !s->failed) {
        catch_up(s);
        s->filled = fread(s->buffer, 1, sizeof s->buffer, s->file);
        s->hashed = s->used = 0;
    }
    s->failed = s->failed || s->used == s->filled;
    return !s->failed;
}

void ebi_get_bytes(ebi_stream *s, void *bytes, slong size)
{
    s->failed = s->failed || size < 0 || size > s->left;
    slong done = 0;
    while (done < size && refill(s)) {
        const slong step = ebi_min(size - done, (slong)(s->filled - s->used));
        if (bytes) {
            memcpy((uint8_t *)bytes + done, s->buffer + s->used, (size_t)step);
        }
        s->used += (size_t)step;
        s->left -= step;
        done += step;
    }
    if (bytes && done < size) {
        memset(bytes, 0, (size_t)size);
    }
}

slong ebi_get_integer(ebi_stream *s, slong least, slong most)
{
    ulong folded = 0;
    uint8_t byte = CONTINUES;
    for (int shift = 0; byte >= CONTINUES && shift + DIGIT_BITS < FLINT_BITS; shift += DIGIT_BITS) {
        ebi_get_bytes(s, &byte, 1);
        folded |= (ulong)(byte % CONTINUES) << shift;
    }
    const slong x = folded % 2 ? -(slong)(folded / 2) - 1 : (slong)(folded / 2);
    s->failed = s->failed || byte >= CONTINUES || x < least || x > most;
    return s->failed ? least : x;
}

char *ebi_get_text(ebi_stream *s, slong most_length)
{
    const slong length = ebi_get_integer(s, 0, ebi_min(most_length, s->left));
    char *text = ebi_alloc(length + 1, 1);
    ebi_get_bytes(s, text, length);
    return text;
}

static void get_fmpz(fmpz_t out, ebi_stream *s)
{
    /* No midpoint is longer than a certificate's, which stays near the limit on the precision. */
    const slong most = ebi_min(s->left / WORD_BYTES, 4 * EB_MAX_BITS / FLINT_BITS);
    const slong signed_count = ebi_get_integer(s, -most, most);
    const slong count = s->failed ? 0 : labs(signed_count);
    ulong few[FEW_WORDS];
    ulong *words = count <= FEW_WORDS ? few : ebi_alloc(count, sizeof *words);
    ebi_get_bytes(s, words, count * WORD_BYTES);
    for (slong k = 0; k < count; k++) {
        const uint8_t *bytes = (const uint8_t *)(words + k);
        ulong word = 0;
#pragma GCC unroll 8
        for (int i = 0; i < WORD_BYTES; i++) {
            word |= (ulong)bytes[i] << 8 * i;
        }
        words[k] = word;
    }
    fmpz_zero(out);
    if (count > 0) {
        fmpz_set_ui_array(out, words, count);
    }
    if (signed_count < 0) {
        fmpz_neg(out, out);
    }
    if (words != few) {
        flint_free(words);
    }
}

void ebi_get_mag(mag_t out, ebi_stream *s)
{
    const slong mantissa = ebi_get_integer(s, 0, ((slong)1 << MAG_BITS) - 1);
    mag_set_ui_2exp_si(out, (ulong)mantissa, ebi_get_integer(s, -MOST_EXPONENT, MOST_EXPONENT));
}

static void get_midpoint(arf_t out, ebi_stream *s)
{
    fmpz_t mantissa;
    fmpz_init(mantissa);
    get_fmpz(mantissa, s);
    arf_set_fmpz(out, mantissa);
    const slong most = LARGEST_MIDPOINT - (slong)fmpz_bits(mantissa);
    arf_mul_2exp_si(out, out, ebi_get_integer(s, -MOST_EXPONENT, most));
    fmpz_clear(mantissa);
}

void ebi_get_ball(arb_t out, ebi_stream *s)
{
    const slong kind = ebi_get_integer(s, ZERO, INFINITE);
    (kind == INFINITE ? arb_pos_inf : kind == ZERO ? arb_zero : arb_zero_pm_inf)(out);
    if (kind == BOUNDED || kind == UNBOUNDED) {
        get_midpoint(arb_midref(out), s);
    }
    if (kind == BOUNDED) {
        ebi_get_mag(arb_radref(out), s);
    }
}

ebi_digest ebi_get_checksum(ebi_stream *s)
{
    const ebi_digest expected = ebi_stream_digest(s);
    ebi_digest stored;
    ebi_get_bytes(s, stored.bytes, sizeof stored.bytes);
    s->failed = s->failed || ebi_digest_compare(&expected, &stored) != 0;
    return stored;
}
