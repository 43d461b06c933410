/* Which kernels this CPU has, and which one is asked for. */
#include <pthread.h>

#include "multiply/fast/fast.h"
#include "multiply/kernel.h"

static const char *const names[] = {"auto", "ifma", "dgemm", "flint", "scalar"};

enum { KERNELS = sizeof names / sizeof names[0] };

const char *eb_kernel_name(eb_kernel kernel)
{
    return (unsigned)kernel < KERNELS ? names[kernel] : NULL;
}

bool eb_kernel_available(eb_kernel kernel)
{
    if (kernel != EB_KERNEL_IFMA) {
        return (unsigned)kernel < KERNELS;
    }
#if defined(EBI_IFMA_STAND_IN)
    return true;
#elif defined(EBI_HAVE_IFMA)
    return __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vbmi");
#else
    return false;
#endif
}

/* Written once. The kernel is KERNELS for an unknown name. */
static struct {
    pthread_once_t once;
    char text[32];
    unsigned kernel;
} environment = {PTHREAD_ONCE_INIT, "", EB_KERNEL_AUTO};

static void read_environment(void)
{
    const char *text = getenv("EIGBALL_KERNEL");
    if (text && *text) {
        (void)snprintf(environment.text, sizeof environment.text, "%s", text);
        while (environment.kernel < KERNELS && strcmp(text, names[environment.kernel]) != 0) {
            environment.kernel++;
        }
    }
}

static eb_kernel asked_for(const eb_ctx *ctx)
{
    if (ctx->kernel != EB_KERNEL_AUTO) {
        return (eb_kernel)ctx->kernel;
    }
    pthread_once(&environment.once, read_environment);
    return (eb_kernel)environment.kernel;
}

eb_kernel ebi_kernel_wanted(const eb_ctx *ctx)
{
    const eb_kernel kernel = asked_for(ctx);
    return eb_kernel_available(kernel) ? kernel : EB_KERNEL_AUTO;
}

bool ebi_multiplies_by_ifma(const eb_ctx *ctx)
{
    const eb_kernel kernel = ebi_kernel_wanted(ctx);
    return eb_kernel_available(EB_KERNEL_IFMA) &&
           (kernel == EB_KERNEL_AUTO || kernel == EB_KERNEL_IFMA);
}

eb_status eb_kernel_check(eb_ctx *ctx)
{
    const eb_kernel kernel = asked_for(ctx);
    if (eb_kernel_available(kernel)) {
        return EB_OK;
    }
    return ebi_fail(ctx, EB_ERR_ARGUMENT, "EIGBALL_KERNEL is \"%s\", which %s", environment.text,
                    eb_kernel_name(kernel) ? "this CPU cannot run"
                                           : "is none of auto, ifma, dgemm, flint, scalar");
}

eb_status eb_ctx_set_kernel(eb_ctx *ctx, eb_kernel kernel)
{
    if (!eb_kernel_name(kernel)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no kernel %d", (int)kernel);
    }
    if (!eb_kernel_available(kernel)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "this CPU cannot run the kernel %s", names[kernel]);
    }
    ctx->kernel = (int)kernel;
    return EB_OK;
}
