/* Borrowing the settings of MPFR and of doubles from the caller, and giving them back. */
#include <fenv.h>

#include "core/jobs.h"
#include "core/report.h"

/* Public functions call each other, also on workers. */
static _Thread_local size_t depth;

/* That of the outermost call. Exact arithmetic in doubles needs rounding to nearest. */
static _Thread_local fenv_t callers_environment;

ebi_caller ebi_enter(void)
{
    const ebi_caller caller = {mpfr_get_emin(), mpfr_get_emax(), mpfr_flags_save()};
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    if (depth++ == 0) {
        fegetenv(&callers_environment);
        fesetenv(FE_DFL_ENV);
    }
    return caller;
}

void ebi_restore(const ebi_caller *caller)
{
    if (--depth == 0) {
        fesetenv(&callers_environment);
    }
    mpfr_set_emin(caller->emin);
    mpfr_set_emax(caller->emax);
    mpfr_flags_restore(caller->flags, MPFR_FLAGS_ALL);
}

eb_status ebi_leave(ebi_caller caller, eb_status status, eb_ctx *ctx)
{
    ebi_restore(&caller);
    if (!ebi_entered()) {
        status = ebi_memory_settle(status, ctx);
    }
    return ebi_cancelled(ctx) ? ebi_fail(ctx, EB_CANCELLED, "cancelled") : status;
}

bool ebi_entered(void)
{
    return depth > 0;
}
