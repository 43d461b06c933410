"""SymPy's numbers as expressions of the library's. What has no exact counterpart is refused."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from .errors import InputError

_CONSTANTS = {
    "Catalan": "catalan",
    "EulerGamma": "eulergamma",
    "Exp1": "exp(1)",
    "GoldenRatio": "goldenratio",
    "ImaginaryUnit": "I",
    "Pi": "pi",
}

# The functions that have the same name and meaning in the library, by their number of arguments.
_OF_ONE = """Abs acos acosh arg asin asinh atan atanh conjugate cos cosh cot coth csc csch erf
    erfc exp factorial gamma im log re sec sech sin sinh tan tanh zeta"""
_OF_TWO = "besseli besselj besselk bessely beta binomial"
ARITY = dict.fromkeys(_OF_ONE.split(), 1) | dict.fromkeys(_OF_TWO.split(), 2)


def has_float(value: Any) -> bool:
    return bool(value.is_Float) or any(map(has_float, value.args))


def _operand(value: Any) -> str:
    plain = value.is_Function or value.is_NumberSymbol or (value.is_Integer and value.p >= 0)
    return text(value) if plain else f"({text(value)})"


def text(value: Any) -> str:
    kind = type(value).__name__
    # A user's class may have the name of one of SymPy's; Function("sin") has no module.
    own = (type(value).__module__ or "").startswith("sympy.") and hasattr(value, "is_Rational")
    if own and value.is_Rational:
        # Through Decimal, as Python limits the length of a printed integer.
        return f"{Decimal(value.p)}" if value.q == 1 else f"{Decimal(value.p)}/{Decimal(value.q)}"
    if own and value.is_Float:
        sign, mantissa, exponent, _ = value._mpf_
        return f"{'-' * sign}{Decimal(int(mantissa))}*2^({exponent})"
    if own and kind in _CONSTANTS:
        return _CONSTANTS[kind]
    if own and kind in ("Add", "Mul"):
        return (" + " if kind == "Add" else " * ").join(map(_operand, value.args))
    if own and kind == "Pow":
        base, exponent = value.args
        if exponent.is_Rational and (exponent.p, exponent.q) == (1, 2):
            return f"sqrt({text(base)})"
        return f"{_operand(base)}^{_operand(exponent)}"
    if own and ARITY.get(kind) == len(value.args):
        return f"{kind.lower()}({', '.join(map(text, value.args))})"
    raise InputError(f"eigball cannot evaluate SymPy's {value}")
