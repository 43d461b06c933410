"""Loads the C library, and declares the functions that the package calls."""

from __future__ import annotations

import ctypes
import operator
import os
import resource
from collections.abc import Callable
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint64, c_void_p
from ctypes import c_long as slong
from pathlib import Path
from typing import Any, SupportsIndex

from .errors import InputError, LimitError

PROGRESS = ctypes.CFUNCTYPE(c_bool, c_char_p, c_double, c_void_p)
ENTRY_FUNCTION = ctypes.CFUNCTYPE(c_int, *[c_void_p] * 3, *[slong] * 3, c_void_p)

_ptr = c_void_p
_out = POINTER(c_void_p)

# The type of the result, and then those of the arguments.
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "eb_version": (c_char_p,),
    "eb_status_name": (c_char_p, c_int),
    "eb_method_name": (c_char_p, c_int),
    "eb_reduction_name": (c_char_p, c_int),
    "eb_multiply_name": (c_char_p, c_int),
    "eb_rounding_name": (c_char_p, c_int),
    "eb_count_name": (c_char_p, c_int),
    "eb_thread_cleanup": (None,),
    "eb_kernel_check": (c_int, _ptr),
    "eb_ctx_new": (_ptr,),
    "eb_ctx_free": (None, _ptr),
    "eb_ctx_message": (c_char_p, _ptr),
    "eb_ctx_check_memory": (c_int, _ptr, c_double, c_char_p),
    "eb_ctx_cancel": (None, _ptr),
    "eb_ctx_set_goal_digits": (c_int, _ptr, slong),
    "eb_ctx_set_goal_eps_text": (c_int, _ptr, c_char_p),
    "eb_ctx_set_goal_bits": (c_int, _ptr, slong),
    "eb_ctx_set_max_bits": (c_int, _ptr, slong),
    "eb_ctx_set_max_memory": (c_int, _ptr, c_size_t),
    "eb_ctx_set_threads": (c_int, _ptr, c_int),
    "eb_ctx_set_method": (c_int, _ptr, c_int),
    "eb_ctx_set_reduction": (c_int, _ptr, c_int),
    "eb_ctx_set_multiply": (c_int, _ptr, c_int),
    "eb_ctx_set_rounding": (c_int, _ptr, c_int, c_uint64),
    "eb_ctx_set_paper": (None, _ptr, c_bool),
    "eb_ctx_set_cutoff": (c_int, _ptr, c_char_p, slong),
    "eb_ctx_set_progress": (None, _ptr, PROGRESS, _ptr),
    "eb_ctx_count": (c_uint64, _ptr, c_int),
    "eb_ctx_flops": (c_uint64, _ptr),
    "eb_ctx_bitops": (c_double, _ptr),
    "eb_ctx_stage_name": (c_char_p, _ptr, c_size_t),
    "eb_ctx_stage_seconds": (c_double, _ptr, c_size_t),
    "eb_ctx_stage_count": (c_uint64, _ptr, c_char_p),
    "eb_ctx_used_method": (c_char_p, _ptr),
    "eb_ctx_used_bits": (slong, _ptr),
    "eb_builder_new": (c_int, _out, slong, slong, _ptr),
    "eb_builder_add_text": (c_int, _ptr, slong, slong, c_char_p, _ptr),
    "eb_builder_add_doubles": (c_int, _ptr, slong, _ptr, _ptr, _ptr, _ptr, _ptr),
    "eb_builder_finish": (_ptr, _ptr),
    "eb_builder_free": (None, _ptr),
    "eb_exact_from_double": (c_int, _out, slong, slong, _ptr, _ptr, _ptr),
    "eb_exact_from_formula": (c_int, _out, slong, slong, c_char_p, _ptr),
    "eb_exact_from_function": (c_int, _out, slong, slong, ENTRY_FUNCTION, _ptr, c_uint, _ptr),
    "eb_entry_from_text": (c_int, _ptr, _ptr, _ptr, c_char_p, slong, _ptr),
    "eb_exact_evaluate": (c_int, _out, _ptr, slong, _ptr),
    "eb_exact_free": (None, _ptr),
    "eb_exact_rows": (slong, _ptr),
    "eb_exact_cols": (slong, _ptr),
    "eb_exact_is_complex": (c_bool, _ptr),
    "eb_exact_is_computed": (c_bool, _ptr),
    "eb_exact_has_radii": (c_bool, _ptr),
    "eb_exact_mirrors_are_proved": (c_bool, POINTER(slong), POINTER(slong), _ptr),
    "eb_exact_get_text": (_ptr, _ptr, slong, slong),
    "eb_gallery": (c_int, _out, c_char_p, slong, c_uint64, _ptr),
    "eb_read_file": (c_int, _out, c_char_p, c_uint, _ptr),
    "eb_read_memory": (c_int, _out, c_char_p, c_size_t, c_char_p, c_uint, _ptr),
    "eb_read_note": (c_char_p, _ptr, c_size_t),
    "eb_write_text": (c_int, _out, _ptr, _ptr),
    "eb_format_ball": (c_int, _out, c_char_p, slong, _ptr),
    "eb_text_free": (None, _ptr),
    "eb_request_new": (c_int, _out, c_char_p, _ptr),
    "eb_request_free": (None, _ptr),
    "eb_request_set_matrix": (c_int, _ptr, c_char_p, _ptr, _ptr),
    "eb_request_set_integer": (c_int, _ptr, c_char_p, slong, _ptr),
    "eb_request_set_text": (c_int, _ptr, c_char_p, c_char_p, _ptr),
    "eb_request_run": (c_int, _out, _ptr, _ptr),
    "eb_result_free": (None, _ptr),
    "eb_result_balls": (_ptr, _ptr, c_char_p),
    "eb_result_matrix": (_ptr, _ptr, c_char_p),
    "eb_result_integers": (POINTER(slong), POINTER(slong), _ptr, c_char_p),
    "eb_balls_rows": (slong, _ptr),
    "eb_balls_cols": (slong, _ptr),
    "eb_balls_is_complex": (c_bool, _ptr),
    "eb_balls_get_text": (_ptr, _ptr, slong, slong),
    "eb_balls_get_doubles": (c_int, _ptr, _ptr, _ptr, _ptr),
}


def _mode() -> int:
    """A FLINT that was loaded for all to see must not stand in for the one we were built with."""
    exposed = hasattr(ctypes.CDLL(None), "fmpz_mat_mul")
    return os.RTLD_LOCAL | (getattr(os, "RTLD_DEEPBIND", 0) if exposed else 0)


def _open(path: str) -> ctypes.CDLL:
    """OpenBLAS starts threads as it loads. eigball never uses them, and under a limit on memory
    they may abort or never end. Otherwise they are left to a NumPy that shares that OpenBLAS."""
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    variable = "OPENBLAS_NUM_THREADS"
    if variable in os.environ or all(limit == resource.RLIM_INFINITY for limit in limits):
        return ctypes.CDLL(path, _mode())
    os.environ[variable] = "1"
    try:
        return ctypes.CDLL(path, _mode())
    finally:
        del os.environ[variable]


def _load() -> ctypes.CDLL:
    path = os.environ.get("EIGBALL_LIBRARY") or str(Path(__file__).with_name("libeigball.so"))
    try:
        library = _open(path)
        for name, (result, *arguments) in _PROTOTYPES.items():
            function = getattr(library, name)
            function.restype = result
            function.argtypes = arguments
    except (OSError, AttributeError) as error:
        raise ImportError(f"eigball cannot load its C library: {error}") from error
    return library


lib = _load()


class Handle(c_void_p):
    """A pointer that owns what it points to. As an argument it also receives a C output."""

    def __init__(self, free: Callable[[c_void_p], None], address: int | None = None) -> None:
        super().__init__(address)
        self._free = free

    def __del__(self) -> None:
        if self.value:
            self._free(self)

    def release(self) -> int | None:
        """The address, for a function that consumes it."""
        address, self.value = self.value, None
        return address


def take_text(address: int | None) -> str:
    """Text that the library returned, which is freed."""
    if not address:
        raise LimitError("there is no memory for the text")
    try:
        return ctypes.string_at(address).decode()
    finally:
        lib.eb_text_free(address)


def names(name_of: Callable[[int], bytes | None]) -> list[str]:
    """The names that one of the library's lists holds."""
    found: list[str] = []
    while (name := name_of(len(found))) is not None:
        found.append(name.decode())
    return found


def integer(value: SupportsIndex, what: str, least: int = -(2**62), most: int = 2**62) -> int:
    """An argument for C, where ctypes would drop the high bits in silence."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}") from None
    if not least <= number <= most:
        raise InputError(f"{what} is out of range")
    return number


def encode(text: str) -> bytes:
    """An argument for C, which would end it at a null character."""
    if not isinstance(text, str):
        raise TypeError(f"expected a string, not {type(text).__name__}")
    if "\0" in text:
        raise InputError("a string holds a null character")
    return text.encode()
