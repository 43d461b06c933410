AC_PREREQ([2.69])
dnl A test holds this equal to include/eigball/version.h.
AC_INIT([eigball], [1.1.0])
AC_CONFIG_SRCDIR([include/eigball.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall -Wno-portability -Wno-override tar-ustar])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
: "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS], [cr])
LT_INIT([pic-only])
PKG_PROG_PKG_CONFIG

AC_OPENMP
AS_IF([test "x$ac_cv_prog_c_openmp" = xunsupported], [AC_MSG_ERROR([OpenMP is required])])

dnl Without the second flag, -fPIC stops the inlining of every function that is not static.
AC_MSG_CHECKING([for the flags of position-independent code])
PIC_CFLAGS="-fPIC -fno-semantic-interposition"
eb_cflags=$CFLAGS
CFLAGS="$CFLAGS -Werror $PIC_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([int x;])], [], [PIC_CFLAGS=-fPIC])
CFLAGS=$eb_cflags
AC_MSG_RESULT([$PIC_CFLAGS])
AC_SUBST([PIC_CFLAGS])

dnl The API passes GMP, MPFR, FLINT and Arb types, so its users link with these too.
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([__gmpz_init], [gmp], [], [AC_MSG_ERROR([GMP is required])])
AC_SEARCH_LIBS([mpfr_flags_save], [mpfr], [], [AC_MSG_ERROR([MPFR 4 is required])])
AC_SEARCH_LIBS([fmpz_mat_mul], [flint], [], [AC_MSG_ERROR([FLINT 2.9 or 3 is required])])
dnl FLINT 3 contains Arb.
AC_SEARCH_LIBS([arb_mat_mul], [flint-arb arb], [], [AC_MSG_ERROR([FLINT 2.9 needs Arb])])
for eb_flag in $CPPFLAGS $LDFLAGS; do
    AS_CASE([$eb_flag],
        [-I*], [API_CFLAGS="$API_CFLAGS $eb_flag"],
        [-L*|-Wl,-rpath*], [API_LIBS="$API_LIBS $eb_flag"])
done
AC_SUBST([API_CFLAGS])
AC_SUBST([API_LIBS], ["$API_LIBS $LIBS"])

AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([inflate], [z], [], [AC_MSG_ERROR([zlib is required])])
AC_SEARCH_LIBS([SHA256Update], [md], [], [AC_MSG_ERROR([libmd is required])])
AC_CHECK_HEADER([sha2.h], [], [AC_MSG_ERROR([libmd's sha2.h is required])])
AC_SEARCH_LIBS([openblas_set_num_threads], [openblas], [], [AC_MSG_ERROR([OpenBLAS is required])])
AC_SEARCH_LIBS([LAPACKE_dsyevd], [lapacke], [], [AC_MSG_ERROR([LAPACKE is required])])
dnl Some systems keep OpenBLAS's headers in a folder of their own.
AC_CHECK_HEADER([cblas.h], [], [
    eb_cflags=`$PKG_CONFIG --cflags openblas 2>/dev/null`
    CPPFLAGS="$CPPFLAGS ${eb_cflags:--I/usr/include/openblas}"])
AC_CHECK_DECL([openblas_set_num_threads], [], [AC_MSG_ERROR([OpenBLAS's cblas.h is required])],
    [#include <cblas.h>])
AC_CHECK_HEADER([lapacke.h], [], [AC_MSG_ERROR([lapacke.h is required])])

dnl For sparse matrices.
AC_SEARCH_LIBS([amd_order], [amd], [], [AC_MSG_ERROR([SuiteSparse's AMD is required])])
AC_SEARCH_LIBS([cs_di_counts], [cxsparse], [], [AC_MSG_ERROR([SuiteSparse's CXSparse is required])])
AC_SEARCH_LIBS([ldl_numeric], [ldl], [], [AC_MSG_ERROR([SuiteSparse's LDL is required])])
AC_SEARCH_LIBS([METIS_NodeND], [metis], [], [AC_MSG_ERROR([METIS 5 is required])])
AC_CHECK_HEADER([metis.h], [], [AC_MSG_ERROR([metis.h is required])])
AC_CHECK_HEADER([suitesparse/ldl.h], [], [AC_MSG_ERROR([suitesparse/ldl.h is required])])

PKG_CHECK_MODULES([CHECK], [check >= 0.13], [], [AC_MSG_WARN([make check needs Check])])
AC_CHECK_FUNC([openpty], [], [AC_SUBST([PTY_LIBS], [-lutil])])

dnl matio brings HDF5 and some thirty other libraries, so it is not linked: a MAT-file loads it by name.
AC_ARG_WITH([matio], [AS_HELP_STRING([--without-matio], [refuse MAT-files from version 5 on])])
AS_IF([test "x$with_matio" != xno], [
    AC_CHECK_HEADER([matio.h], [
        AC_MSG_CHECKING([for the name of matio's shared library])
        eb_libs=$LIBS
        LIBS="-lmatio $LIBS"
        AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <matio.h>], [return Mat_Close(0);])],
            [eb_matio=`$OBJDUMP -p conftest$EXEEXT | sed -n 's/ *NEEDED  *libmatio/libmatio/p'`])
        LIBS=$eb_libs
        AC_MSG_RESULT([${eb_matio:-none}])])
    AS_IF([test -n "$eb_matio"], [
        AC_SEARCH_LIBS([dlopen], [dl])
        AC_DEFINE_UNQUOTED([EBI_MATIO], ["$eb_matio"], [The name of matio's shared library.])],
        [test "x$with_matio" = xyes], [AC_MSG_ERROR([matio's shared library was not found])],
        [AC_MSG_WARN([without matio, MAT-files from version 5 on are refused])])])

dnl The manual page comes from running the command.
AM_CONDITIONAL([CROSS_COMPILING], [test "x$cross_compiling" = xyes])

dnl The benchmark skips this peer where it is missing.
AC_LANG_PUSH([C++])
PKG_CHECK_MODULES([EIGEN], [eigen3], [AC_CHECK_HEADER([mpreal.h], [eb_eigen=yes], [], [ ])], [:])
AC_LANG_POP([C++])
AM_CONDITIONAL([HAVE_EIGEN], [test "x$eb_eigen" = xyes])

dnl The warnings are for this project's code, not for the headers of libraries in other prefixes.
for eb_flag in $CPPFLAGS; do
    AS_CASE([$eb_flag], [-I/usr/include|-I/usr/include/], [],
        [-I/*], [SYSTEM_CPPFLAGS="$SYSTEM_CPPFLAGS -isystem ${eb_flag@%:@-I}"])
done
AC_SUBST([SYSTEM_CPPFLAGS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "x$enable_werror" = xyes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
