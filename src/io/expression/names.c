/* Constants and functions, in the spellings of Python, Mathematica, Julia and PARI. */
#include "io/expression/tree.h"

static const ebi_name names[] = {{"pi \u03c0 ", 0, .op = EBI_OP_PI},
                                 {"e \u212f ", 0, .definition = "exp(1)"},
                                 {"\u2148 ", 0, .definition = "I"},
                                 {"eulergamma euler_gamma euler ", 0, .op = EBI_OP_EULER},
                                 {"catalan ", 0, .op = EBI_OP_CATALAN},
                                 {"goldenratio golden ", 0, .definition = "(1+sqrt(5))/2"},

                                 {"sqrt ", 1, .op = EBI_OP_SQRT},
                                 {"cbrt cuberoot ", 1, .op = EBI_OP_CBRT},
                                 {"add ", 2, .op = EBI_OP_ADD},
                                 {"mul ", 2, .op = EBI_OP_MUL},
                                 {"pow power ", 2, .definition = "x^y"},
                                 {"root sqrtn ", 2, .definition = "x^(1/y)"},
                                 {"hypot ", 2, .definition = "sqrt(abs(x)^2+abs(y)^2)"},
                                 {"exp ", 1, .op = EBI_OP_EXP},
                                 {"expm1 ", 1, .definition = "exp(x)-1"},
                                 {"log ln ", 1, .op = EBI_OP_LOG},
                                 {"log ", 2, .op = EBI_OP_LOG_BASE},
                                 {"log2 ", 1, .definition = "log[2,x]"},
                                 {"log10 ", 1, .definition = "log[10,x]"},
                                 {"log1p ", 1, .definition = "log(1+x)"},

                                 {"sin ", 1, .op = EBI_OP_SIN},
                                 {"cos ", 1, .op = EBI_OP_COS},
                                 {"tan ", 1, .op = EBI_OP_TAN},
                                 {"cot cotan ", 1, .definition = "cos(x)/sin(x)"},
                                 {"sec ", 1, .definition = "1/cos(x)"},
                                 {"csc ", 1, .definition = "1/sin(x)"},
                                 {"sinpi ", 1, .definition = "sin(pi*x)"},
                                 {"cospi ", 1, .definition = "cos(pi*x)"},
                                 {"asin arcsin ", 1, .op = EBI_OP_ASIN},
                                 {"acos arccos ", 1, .op = EBI_OP_ACOS},
                                 {"atan arctan ", 1, .op = EBI_OP_ATAN},
                                 {"sinh ", 1, .op = EBI_OP_SINH},
                                 {"cosh ", 1, .op = EBI_OP_COSH},
                                 {"tanh ", 1, .op = EBI_OP_TANH},
                                 {"coth cotanh ", 1, .definition = "1/tanh(x)"},
                                 {"sech ", 1, .definition = "1/cosh(x)"},
                                 {"csch ", 1, .definition = "1/sinh(x)"},
                                 {"asinh arcsinh ", 1, .op = EBI_OP_ASINH},
                                 {"acosh arccosh ", 1, .op = EBI_OP_ACOSH},
                                 {"atanh arctanh ", 1, .op = EBI_OP_ATANH},

                                 {"gamma ", 1, .op = EBI_OP_GAMMA},
                                 {"factorial fac ", 1, .definition = "gamma(x+1)"},
                                 {"binomial comb ", 2, .op = EBI_OP_BINOMIAL},
                                 {"beta ", 2, .definition = "gamma(x)*gamma(y)/gamma(x+y)"},
                                 {"zeta ", 1, .op = EBI_OP_ZETA},
                                 {"erf ", 1, .op = EBI_OP_ERF},
                                 {"erfc ", 1, .op = EBI_OP_ERFC},
                                 {"besselj jv ", 2, .op = EBI_OP_BESSEL_J},
                                 {"bessely yv ", 2, .op = EBI_OP_BESSEL_Y},
                                 {"besseli iv ", 2, .op = EBI_OP_BESSEL_I},
                                 {"besselk kv ", 2, .op = EBI_OP_BESSEL_K},
                                 {"besselj0 j0 ", 1, .definition = "besselj(0,x)"},
                                 {"besselj1 j1 ", 1, .definition = "besselj(1,x)"},

                                 {"abs fabs ", 1, .op = EBI_OP_ABS},
                                 {"arg angle ", 1, .op = EBI_OP_ARG},
                                 {"conj conjugate ", 1, .op = EBI_OP_CONJ},
                                 {"re real ", 1, .op = EBI_OP_RE},
                                 {"im imag ", 1, .op = EBI_OP_IM},
                                 {"max ", 2, .op = EBI_OP_MAX},
                                 {"min ", 2, .definition = "-max(-x,-y)"},
                                 {"sign ", 1, .definition = "(x>0)-(x<0)"},
                                 {"floor ", 1, .op = EBI_OP_FLOOR},
                                 {"ceil ceiling ", 1, .definition = "-floor(-x)"},
                                 {"mod ", 2, .definition = "x-y*floor(x/y)"},
                                 {"gcd ", 2, .op = EBI_OP_GCD},
                                 {"lcm ", 2, .definition = "if(x*y,abs(x*y)/gcd(x,y),0)"},

                                 {"if ifelse where ", 3, .op = EBI_OP_IF},
                                 {"kroneckerdelta ", 2, .definition = "x==y"},
                                 {"rational fraction ", 2, .definition = "x/y"},
                                 {"complex ", 2, .definition = "x+I*y"},
                                 {"boole integer rational big ", 1, .definition = "x"},
                                 {"_zero ", 1, .op = EBI_OP_IS_ZERO},
                                 {"_positive ", 1, .op = EBI_OP_IS_POSITIVE}};

static bool spells(const char *word, const char *p, size_t length)
{
    size_t k = 0;
    while (k < length && (unsigned char)word[k] == (unsigned char)ebi_lower(p[k])) {
        k++;
    }
    return k == length && word[k] == ' ';
}

static bool lists(const char *words, const char *p, size_t length)
{
    while (*words && !spells(words, p, length)) {
        words = strchr(words, ' ') + 1;
    }
    return *words != '\0';
}

const ebi_name *ebi_find_name(const char *p, size_t length, int arity)
{
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        if ((arity < 0 || names[k].arity == arity) && lists(names[k].spellings, p, length)) {
            return names + k;
        }
    }
    return NULL;
}

size_t ebi_module_prefix(const char *p, size_t length)
{
    const char *dot = memchr(p, '.', length);
    const char *modules = "np numpy math cmath mp mpmath sp sym sympy scipy special ";
    return dot && lists(modules, p, (size_t)(dot - p)) ? (size_t)(dot - p) + 1 : 0;
}
