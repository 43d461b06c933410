#include "expression/entry.h"

/* By mpmath at 120 digits. A real value has no imaginary part here. */
static const struct {
    const char *text, *re, *im;
} irrational[] = {
    {"Pi/4 + E", "3.50367999185649354497594831717253821880653944", NULL},
    {"2pi - \u221a2", "4.86897174480649142812359804234930768982466692", NULL},
    {"EulerGamma * Catalan / GoldenRatio", "0.326760558273819789833678471960180372387663786", NULL},
    {"2**Rational(1, 3)", "1.25992104989487316476721060727822835057025146", NULL},
    {"(-8)^(1/3)", "1.0", "1.73205080756887729352744634150587236694280525"},
    {"cbrt(-2)", "-1.25992104989487316476721060727822835057025146", NULL},
    {"Sqrt[-2]", "0.0", "1.41421356237309504880168872420969807856967188"},
    {"(1 + 2im)^(1/2 - I)", "4.38256505986335901024328967219167751916065545",
     "-1.12439747736115494623469966791160779009091002"},
    {"(-sqrt(2))^3", "-2.82842712474619009760337744841939615713934375", NULL},
    {"(-pi)^-4", "0.0102659822546843351891527832671186941418278019", NULL},
    {"1 - sqrt(3) - (2 - sqrt(5))", "-0.495982830069087597118272672774596131502186894", NULL},
    {"3 / (2 * sqrt(7))", "0.566946709513840840821774804351270091223626968", NULL},
    {"log(-3)", "1.09861228866810969139524523692252570464749056",
     "3.1415926535897932384626433832795028841971694"},
    {"Log[2, 3] + log10(7)", "2.4300605407354130121659552025404527022433868", NULL},
    {"np.exp(-1/3)", "0.71653131057378925042560409692537966745311206", NULL},
    {"expm1(1e-40) * 1e40", "1.00000000000000000000000000000000000000005", NULL},
    {"sin(-1) + 2 cos(-2) + tan(-3)", "-1.53121811482790347535200337009790988592847232", NULL},
    {"cot(1) + sec(2) + csc(3)", "5.32526204994913563146935185763547926135159725", NULL},
    {"cospi(1/5) + sinpi(1/7)", "1.24290073349250554457806175003117781347014532", NULL},
    {"ArcSin[1/3] + 2 ArcCos[-1/4] + atan(-5)", "2.61338930638305662166907884421372774643880196",
     NULL},
    {"asin(2)", "1.5707963267948966192313216916397514420985847",
     "-1.31695789692481670862504634730796844402698197"},
    {"sinh(-1) + cosh(-2) + tanh(-3)", "1.59193974375309955134795144192265681804044172", NULL},
    {"asinh(-1) + acosh(2) + atanh(1/3)", "0.78215790018524633810105308305726441903657171", NULL},
    {"gamma(1/3)", "2.67893853470774763365569294097467764412868938", NULL},
    {"(-1/2)!", "1.77245385090551602729816748334114518279754946", NULL},
    {"binomial(pi, 1/2)", "2.08084216613862874125563814205946237132717104", NULL},
    {"beta(1/3, 1/4)", "6.35358648555342153052878897201708597477132014", NULL},
    {"zeta(3)", "1.20205690315959428539973816151144999076498629", NULL},
    {"Zeta[1/2 + 14 I]", "0.0222411426099935892462131992039686263867862432",
     "-0.10325812326645005790236309555257383450754903"},
    {"erf(-1/2) + 3 erfc(2)", "-0.506466672869904740168954422993723314569126967", NULL},
    {"besselj(0, 1)", "0.76519768655796655144971752610266322090927429", NULL},
    {"BesselY[1, 2]", "-0.107032431540937546888370772277476636687480898", NULL},
    {"scipy.special.iv(1/3, 2)", "2.15878258137286302395019801689969364197273808", NULL},
    {"besselk(2, 30)", "0.0000000000000227699296325582633282469858520645411260543713", NULL},
    {"besselj(3, -40)", "0.126144815505820803164927881799119824444259555", NULL},
    {"abs(1 + I) + arg(-1 + I) * I", "1.41421356237309504880168872420969807856967188",
     "2.35619449019234492884698253745962716314787705"},
    {"conj(exp(I)) + re(exp(2I)) + im(-exp(3I))",
     "-0.0169645387388698916973764248658958658806236147",
     "-0.841470984807896506652502321630298999622563061"},
    {"max(1, pi, e) - min(sqrt(2), 3/2)", "1.72737909121669818966095465906980480562749752", NULL},
    {"mod(-10, pi)", "2.5663706143591729538505735331180115367886776", NULL},
    {"pi if e < 3 else 1/0.5", "3.1415926535897932384626433832795028841971694", NULL},
    {"(exp(exp(-300)) - 1) * exp(300)", "1.0", NULL},
};

static void read_reference(arb_t out, const char *decimal)
{
    ck_assert_int_eq(arb_set_str(out, decimal ? decimal : "0", ENTRY_BITS), 0);
    mag_t error;
    mag_init(error);
    arb_get_mag(error, out);
    mag_mul_2exp_si(error, error, -145);
    arb_add_error_mag(out, error);
}

TEST_LOOP(functions_agree_with_mpmath_and_their_rough_balls_hold_their_fine_ones,
          COUNT_OF(irrational))
{
    eb_exact *a = NULL;
    acb_ptr balls = _acb_vec_init(3);
    REQUIRE_OK(read_entry(&a, irrational[_i].text));
    ck_assert(eb_exact_is_computed(a));
    REQUIRE(eb_exact_is_complex(a) == (irrational[_i].im != NULL), "%s", irrational[_i].text);
    read_reference(acb_realref(balls), irrational[_i].re);
    read_reference(acb_imagref(balls), irrational[_i].im);
    evaluate_entry(balls + 1, a, 0, 0, 400);
    REQUIRE(acb_overlaps(balls, balls + 1), "%s", irrational[_i].text);
    ck_assert_int_ge(acb_rel_accuracy_bits(balls + 1), 398);
    evaluate_entry(balls + 2, a, 0, 0, 20);
    REQUIRE(acb_contains(balls + 2, balls + 1), "%s", irrational[_i].text);
    _acb_vec_clear(balls, 3);
    eb_exact_free(a);
}

static const char *const rational[][2] = {
    {"1/3 + 0.1 - 2^-2", "11/60"},
    {"-2^2 + 2**3**2 - 7 % 4", "505"},
    {"1/2^3 + 1.5-100 + 7//2", "-759/8"},
    {"1.5*^3 + 2.0`20 + 1.0 E-1", "15021/10"},
    {"1/2 Sqrt[4] + 2(3 + 4)", "15"},
    {"sqrt(4/9) + sqrt(-1)", "2/3,1"},
    {"sqrt(3 - 4I) + abs(3 + 4j)", "7,-1"},
    {"(27/8)^(-2/3) + cbrt(-1/27)", "1/9"},
    {"(1 + I)^-3 * 4 + I^(10^30 + 3)", "-1,-2"},
    {"(1 + 2i)/(3 - 4im)", "-1/5,2/5"},
    {"conj(1 + 2I) + re(3 + I) + im(5I)", "9,-2"},
    {"sqrt(2)*sqrt(2)/3 + sqrt(5)^2 + (pi - pi) + 0*log(2)", "17/3"},
    {"gamma(6) + 4! + factorial(0)", "145"},
    {"binomial(10, 7) + Binomial[-3, 2] + binomial(1/2, 2) + comb(2, 5)", "1007/8"},
    {"binomial(10^30, 10^30 - 1) / 10^30", "1"},
    {"zeta(-1) + zeta(0) + zeta(-2)", "-7/12"},
    {"min(3, 1/2, 2) + Max[-1, -2/3] + sign(-7)", "-7/6"},
    {"floor(-1/2) + Ceiling[1/3] + mod(-1, 3) + gcd(12, 18) + lcm(4, 6)", "20"},
    {"(1 < 2) + 2 (2 <= 2) + 4 (2 > 2) + 8 (1 >= 2) + 16 (I == I) + 32 (3! != 6)", "19"},
    {"(1 and 2) + 2 (0 || 0) + 4 (not 0) + KroneckerDelta[2, 2]", "6"},
    {"(1/3 if 1 else 1/0) + (0 ? log(0) : 2) + If[0, 1/0, 3]", "16/3"},
    {"(pi > 3) + 2 (e < 2) + floor(100 pi) + 4 (sqrt(2) == sqrt(2))", "319"},
    {"exp(0)/3 + log(1) + besselj(0, 0) + besseli(2, 0) + erf(0) + acos(1)", "4/3"},
    {"log10(1/1000) + log2(32) + Log[3, 1]", "2"},
    {"sin(7 pi/6)/3 + cos(-pi/3)/5 + tan(3*pi/4)/7 + sinpi(4)", "-22/105"},
    {"E^(I Pi/2)/3 + exp(-I*pi)", "-1,1/3"}};

TEST_LOOP(rational_values_stay_exact, COUNT_OF(rational))
{
    char row[64];
    (void)snprintf(row, sizeof row, "%s;", rational[_i][1]);
    eb_exact *expected = test_exact(row);
    eb_exact *a = NULL;
    REQUIRE_OK(read_entry(&a, rational[_i][0]));
    REQUIRE(!eb_exact_is_computed(a) && test_exact_equal(a, expected), "%s", rational[_i][0]);
    eb_exact_free(a);
    eb_exact_free(expected);
}

/* X is 0, but not by its form. The truth is the first value; the second must be allowed too. */
#define X "(sqrt(2)*sqrt(3) - sqrt(6))"
static const struct {
    const char *text;
    slong truth, other;
} undecided[] = {{X " == 0", 1, 0},         {X " > 0", 0, 1},          {X " >= 0", 1, 0},
                 {"if(" X ", 5, 7)", 7, 5}, {"floor(" X ")", 0, -1},   {"max(" X ", 0)", 0, 0},
                 {"cbrt(" X ")", 0, 0},     {"abs(" X ")^(1/3)", 0, 0}};

TEST_LOOP(an_undecided_step_gives_the_hull_of_its_outcomes, COUNT_OF(undecided))
{
    eb_exact *a = NULL;
    acb_t ball;
    acb_init(ball);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 200));
    REQUIRE_OK(read_entry(&a, undecided[_i].text));
    evaluate_entry(ball, a, 0, 0, 100);
    ck_assert(eb_exact_is_computed(a) && arb_contains_si(acb_realref(ball), undecided[_i].truth) &&
              arb_contains_si(acb_realref(ball), undecided[_i].other));
    acb_clear(ball);
    eb_exact_free(a);
}

/* Y is 2^-3000, which the first evaluations lose. */
#define Y "(" X " + 2^-3000)"
static const struct {
    const char *text;
    slong exponent;
} tiny[] = {{Y, -3000},
            {"cbrt(" X " + 2^-900)", -300},
            {"(" X " + 2^-900)^(1/5)", -180},
            {"max(" Y ", 0)", -3000},
            {"1/" Y, 3000},
            {"(1/2)^5000000", -5000000}};

TEST_LOOP(a_value_that_cancels_or_underflows_stays_in_its_ball, COUNT_OF(tiny))
{
    eb_exact *a = NULL;
    acb_ptr balls = _acb_vec_init(2);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 64));
    REQUIRE_OK(read_entry(&a, tiny[_i].text));
    evaluate_entry(balls, a, 0, 0, 64);
    acb_one(balls + 1);
    acb_mul_2exp_si(balls + 1, balls + 1, tiny[_i].exponent);
    ck_assert(acb_contains(balls, balls + 1));
    _acb_vec_clear(balls, 2);
    eb_exact_free(a);
}

TEST(a_rational_that_is_too_long_is_computed_instead)
{
    eb_exact *a = NULL;
    acb_ptr balls = _acb_vec_init(2);
    REQUIRE_OK(read_entry(&a, "(1 + 2^-60)^(2^60)"));
    evaluate_entry(balls, a, 0, 0, 100);
    arb_const_e(acb_realref(balls + 1), 100);
    acb_sub(balls, balls + 1, balls, 100);
    acb_mul_2exp_si(balls, balls, 61);
    /* e - (1 + 1/n)^n is close to e / 2n. */
    arb_add_error_2exp_si(acb_realref(balls + 1), -20);
    ck_assert(acb_contains(balls + 1, balls));
    _acb_vec_clear(balls, 2);
    eb_exact_free(a);
}
