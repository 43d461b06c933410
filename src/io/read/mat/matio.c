/* All calls of matio. They run in the child process, which frees nothing that it needs to the end.
 */
#include <errno.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "io/read/gzip.h"
#include "io/read/mat/mat.h"

static void send_all(int socket, const void *data, size_t size)
{
    for (const char *p = data; size > 0;) {
        const ssize_t sent = send(socket, p, size, MSG_NOSIGNAL);
        if (sent <= 0) {
            _exit(1);
        }
        p += sent;
        size -= (size_t)sent;
    }
}

#ifdef EBI_MATIO

#include <dlfcn.h>
#include <matio.h>

typedef struct {
    __typeof__(&Mat_Open) open;
    __typeof__(&Mat_GetDir) directory;
    __typeof__(&Mat_VarReadNextInfo) next;
    __typeof__(&Mat_VarReadDataAll) read;
    __typeof__(&Mat_VarGetNumberOfFields) count_fields;
    __typeof__(&Mat_VarGetStructFieldnames) field_names;
    __typeof__(&Mat_VarFree) release;
    mat_t *file;
    matvar_t *owner, *best; /* the latter is the former, or one of its fields */
} matio_state;

static bool bind_function(void *function, void *library, const char *name)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static bool load(matio_state *s)
{
    void *library = dlopen(EBI_MATIO, RTLD_LAZY | RTLD_LOCAL);
    return library && bind_function(&s->open, library, "Mat_Open") &&
           bind_function(&s->directory, library, "Mat_GetDir") &&
           bind_function(&s->next, library, "Mat_VarReadNextInfo") &&
           bind_function(&s->read, library, "Mat_VarReadDataAll") &&
           bind_function(&s->count_fields, library, "Mat_VarGetNumberOfFields") &&
           bind_function(&s->field_names, library, "Mat_VarGetStructFieldnames") &&
           bind_function(&s->release, library, "Mat_VarFree");
}

/* Lets the process grow by no more than the caller allows, or than the file can need: a double may
 * be stored as one byte. */
static void limit_memory(ebi_reader *r)
{
    enum { OWN_BYTES = 16 << 20 }; /* for HDF5's caches */
    double room = 8 * (double)ebi_unpacked_limit((size_t)(r->end - r->start));
    while (room > 1 && ebi_check_memory(r->ctx, room, "matio") != EB_OK) {
        room *= 0.75;
    }
    char pages[32] = "";
    FILE *usage = fopen("/proc/self/statm", "re");
    if (usage && fgets(pages, sizeof pages, usage)) {
        const rlim_t used = strtoul(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
        const rlim_t limit = used + OWN_BYTES + (rlim_t)room;
        (void)setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
    }
    if (usage) {
        (void)fclose(usage);
    }
}

static ebi_mat_outcome failure(void)
{
    return errno == ENOMEM ? EBI_MAT_NO_MEMORY : EBI_MAT_DAMAGED;
}

static const char *obstacle(const matvar_t *v)
{
    switch (v ? v->class_type : MAT_C_EMPTY) {
    case MAT_C_CELL:
        return "a cell array";
    case MAT_C_STRUCT:
        return "a struct";
    case MAT_C_CHAR:
        return "text";
    case MAT_C_FUNCTION:
        return "a function";
    case MAT_C_EMPTY:
        return "something that this version of matio does not know";
    case MAT_C_OBJECT:
    case MAT_C_OPAQUE:
        return "an object";
    default:
        return v->rank == 2 ? NULL : "an array of more than two dimensions";
    }
}

static void offer(ebi_mat_listing *out, matio_state *s, matvar_t *owner, matvar_t *v,
                  const char *name, const ebi_reader *r)
{
    name = name ? name : "(unnamed)";
    ebi_variable offered =
        ebi_variable_named(v == owner ? NULL : owner->name, name, strlen(name), 0);
    if (obstacle(v)) {
        ebi_variable_is(&offered, obstacle(v));
    } else {
        offered.rows = (slong)FLINT_MIN(v->dims[0], (size_t)WORD_MAX);
        offered.cols = (slong)FLINT_MIN(v->dims[1], (size_t)WORD_MAX);
    }
    if (ebi_offer(&out->choice, &offered, r)) {
        const bool dense = !obstacle(v) && v->class_type != MAT_C_SPARSE;
        const int bytes = !dense ? 0 : v->isComplex ? 16 : 8;
        out->bytes = (double)offered.rows * (double)offered.cols * bytes;
        s->owner = owner;
        s->best = v;
    }
}

/* In version 7.3, names that start with # are MATLAB's own. */
static slong count_variables(matio_state *s)
{
    size_t size = 0;
    char *const *names = s->directory(s->file, &size);
    slong count = 0;
    for (size_t k = 0; names && k < size; k++) {
        count += names[k] && names[k][0] != '#';
    }
    return count;
}

static void list(ebi_mat_listing *out, matio_state *s, slong count, const ebi_reader *r)
{
    for (out->unread = count < 0 ? count_variables(s) : count; out->unread > 0; out->unread--) {
        matvar_t *v = s->next(s->file);
        if (!v) {
            out->outcome = errno == ENOMEM ? EBI_MAT_NO_MEMORY : EBI_MAT_OK;
            return;
        }
        const bool one_struct = v->class_type == MAT_C_STRUCT && v->rank == 2 && v->dims[0] == 1 &&
                                v->dims[1] == 1 && v->data;
        const unsigned fields = one_struct ? s->count_fields(v) : 0;
        for (unsigned k = 0; k < fields; k++) {
            offer(out, s, v, ((matvar_t **)v->data)[k], s->field_names(v)[k], r);
        }
        /* MATLAB keeps the content of objects in bytes without a name. */
        const bool hidden = v->class_type == MAT_C_UINT8 && !(v->name && *v->name);
        if (fields == 0 && !hidden) {
            offer(out, s, v, v, v->name, r);
        }
        if (v != s->owner) {
            s->release(v);
        }
    }
}

static bool set_type(ebi_mat_matrix *out, enum matio_types type)
{
    static const struct {
        enum matio_types type;
        ebi_array_kind kind;
        uint32_t size;
    } types[] = {
        {MAT_T_DOUBLE, EBI_ARRAY_IEEE, 8},  {MAT_T_SINGLE, EBI_ARRAY_IEEE, 4},
        {MAT_T_INT8, EBI_ARRAY_SIGNED, 1},  {MAT_T_UINT8, EBI_ARRAY_UNSIGNED, 1},
        {MAT_T_INT16, EBI_ARRAY_SIGNED, 2}, {MAT_T_UINT16, EBI_ARRAY_UNSIGNED, 2},
        {MAT_T_INT32, EBI_ARRAY_SIGNED, 4}, {MAT_T_UINT32, EBI_ARRAY_UNSIGNED, 4},
        {MAT_T_INT64, EBI_ARRAY_SIGNED, 8}, {MAT_T_UINT64, EBI_ARRAY_UNSIGNED, 8},
    };
    for (size_t k = 0; k < sizeof types / sizeof types[0]; k++) {
        if (types[k].type == type) {
            out->kind = types[k].kind;
            out->size = types[k].size;
            return true;
        }
    }
    return false;
}

static void send_matrix(int socket, const matio_state *s)
{
    static const mat_sparse_t none;
    const matvar_t *v = s->best;
    ebi_mat_matrix m = {.parts = v->isComplex ? 2 : 1};
    errno = 0;
    if (s->read(s->file, s->owner) != 0 || !v->data) {
        m.outcome = failure();
        send_all(socket, &m, sizeof m);
        return;
    }
    const bool dense = v->class_type != MAT_C_SPARSE;
    const mat_sparse_t *sparse = dense ? &none : v->data;
    const void *data = dense ? v->data : sparse->data;
    m.values = dense ? (uint32_t)(v->dims[0] * v->dims[1]) : sparse->ndata;
    m.indices = sparse->nir;
    m.pointers = sparse->njc;
    if (!set_type(&m, m.values ? v->data_type : MAT_T_DOUBLE) || (m.values && !data)) {
        m.outcome = failure();
    }
    if (v->isLogical) {
        m.kind = EBI_ARRAY_BOOLEAN;
    }
    /* matio takes the doubles of a logical sparse matrix for bytes, as MATLAB means them. Where
     * there are eight to each index, they are doubles after all. */
    if (v->isLogical && !dense && m.size == 1 && m.values == 8 * (uint64_t)m.indices) {
        m.size = 8;
        m.values = m.indices;
    }
    send_all(socket, &m, sizeof m);
    for (uint32_t k = 0; m.outcome == EBI_MAT_OK && m.values && k < m.parts; k++) {
        const mat_complex_split_t *split = data;
        const void *part = !v->isComplex ? data : k ? split->Im : split->Re;
        send_all(socket, part, (size_t)m.values * m.size);
    }
    send_all(socket, sparse->ir, m.indices * sizeof(uint32_t));
    send_all(socket, sparse->jc, m.pointers * sizeof(uint32_t));
}

void ebi_mat_serve(int socket, const char *path, slong count, ebi_reader *r)
{
    matio_state s = {.file = NULL};
    ebi_mat_listing listing = {.outcome = EBI_MAT_NO_LIBRARY};
    if (load(&s)) {
        limit_memory(r);
        errno = 0;
        s.file = s.open(path, MAT_ACC_RDONLY);
        listing.outcome = s.file ? EBI_MAT_OK : failure();
    }
    (void)unlink(path);
    if (s.file) {
        /* HDF5 data may name other files, and plugins. */
        (void)setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 0});
        list(&listing, &s, count, r);
    }
    send_all(socket, &listing, sizeof listing);
    char wanted = 0;
    if (read(socket, &wanted, 1) == 1 && s.best) {
        send_matrix(socket, &s);
    }
}

#else

void ebi_mat_serve(int socket, const char *path, slong count, ebi_reader *r)
{
    (void)path;
    (void)count;
    (void)r;
    send_all(socket, &(ebi_mat_listing){.outcome = EBI_MAT_NO_LIBRARY}, sizeof(ebi_mat_listing));
}

#endif
