#include "io/parts/part.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/bytes.h"
#include "io/parts/quote.h"
#include "matrix/scalars.h"

#define MAGIC "eigball part\n"
#define NAME "%ld-of-%ld.part"

enum { NAME_SIZE = 64, ALL_FLAGS = 2 * EBI_SHARE_FUNCTION - 1, NEW_DIRECTORY_MODE = 0777 };

/* Entries are evaluated with guard bits beyond the limit on the precision. */
enum { MOST_SAMPLE_BITS = 4 * EB_MAX_BITS };

void ebi_part_file_clear(ebi_part_file *part)
{
    flint_free(part->command);
    flint_free(part->shortfall);
    eb_spectrum_clear(&part->spectrum);
    part->command = part->shortfall = NULL;
}

char *ebi_part_path(const char *directory, slong index, slong shares)
{
    const size_t length = strlen(directory);
    char *path = flint_malloc(length + NAME_SIZE);
    (void)snprintf(path, length + NAME_SIZE, "%s%s" NAME, directory,
                   length > 0 && directory[length - 1] != '/' ? "/" : "", index + 1, shares);
    return path;
}

bool ebi_part_parse_name(slong *index, slong *shares, const char *name)
{
    char *rest = NULL;
    const slong number = strtol(name, &rest, 10);
    *shares = strncmp(rest, "-of-", 4) == 0 ? strtol(rest + 4, NULL, 10) : 0;
    if (number < 1 || number > *shares || *shares > EB_MAX_SHARES) {
        return false;
    }
    char canonical[NAME_SIZE];
    (void)snprintf(canonical, sizeof canonical, NAME, number, *shares);
    *index = number - 1;
    return strcmp(name, canonical) == 0;
}

/* Other shares may be making the same directories. Whether they exist in the end is seen when the
 * file is opened. */
static int make_directories(const char *path)
{
    char *prefix = ebi_text_copy(path);
    int error = 0;
    for (char *slash = strchr(prefix + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        error = mkdir(prefix, NEW_DIRECTORY_MODE) == 0 || errno == EEXIST ? 0 : errno;
        *slash = '/';
    }
    flint_free(prefix);
    return error;
}

/* *output is to be freed whatever the status. A pipe or a device would not be replaced. */
static eb_status open_output(FILE **file, eb_output **output, const char *path, eb_ctx *ctx)
{
    struct stat info;
    *output = eb_output_new();
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode)) {
        return ebi_fail(ctx, EB_ERR_IO, "cannot write %s: it is not a regular file", path);
    }
    return *output ? eb_output_open(file, *output, path, ctx)
                   : ebi_fail(ctx, EB_ERR_LIMIT, "out of memory");
}

eb_status ebi_part_prepare(const char *path, eb_ctx *ctx)
{
    const int error = make_directories(path);
    FILE *file = NULL;
    eb_output *output = NULL;
    const eb_status status = open_output(&file, &output, path, ctx);
    eb_output_free(output);
    return status == EB_ERR_IO && error ? ebi_fail_system(ctx, "make the directory of", path, error)
                                        : status;
}

static void put_head(ebi_stream *s, const ebi_part_file *part)
{
    const eb_spectrum *spectrum = &part->spectrum;
    ebi_put_bytes(s, MAGIC, strlen(MAGIC));
    ebi_put_integer(s, EBI_PART_FORMAT);
    ebi_put_bytes(s, part->job.digest.bytes, sizeof part->job.digest.bytes);
    ebi_put_integer(s, part->job.digits);
    ebi_put_mag(s, &part->job.eps);
    ebi_put_integer(s, part->job.flags);
    ebi_put_integer(s, part->job.order);
    ebi_put_integer(s, part->job.shares);
    ebi_put_integer(s, part->index);
    ebi_put_text(s, part->command);
    ebi_put_integer(s, part->first);
    ebi_put_integer(s, part->stop);
    ebi_put_integer(s, part->placed);
    ebi_put_text(s, part->shortfall);
    ebi_put_integer(s, part->bits);
    if (part->job.flags & EBI_SHARE_FUNCTION) {
        ebi_put_integer(s, part->sample.bits);
        ebi_put_bytes(s, part->sample.digest.bytes, sizeof part->sample.digest.bytes);
    }
    ebi_put_integer(s, spectrum->first);
    ebi_put_integer(s, spectrum->count);
    ebi_put_integer(s, spectrum->cluster_end);
    for (slong k = 0; k < spectrum->count; k++) {
        const bool starts = k == 0 || spectrum->cluster[k] == spectrum->first + k;
        ebi_put_integer(s, starts ? spectrum->first + k - spectrum->cluster[k] : 1);
        ebi_put_ball(s, spectrum->values + k);
    }
    ebi_put_checksum(s);
}

eb_status ebi_part_write(const char *path, const ebi_part_file *part, eb_ctx *ctx)
{
    const acb_mat_struct *vectors = part->spectrum.vectors;
    FILE *file = NULL;
    eb_output *output = NULL;
    eb_status status = open_output(&file, &output, path, ctx);
    ebi_stream s;
    ebi_stream_init(&s, file, 0);
    errno = 0;
    put_head(&s, part);
    for (slong j = 0; status == EB_OK && !s.failed && j < acb_mat_ncols(vectors); j++) {
        status = ebi_poll(ctx, "write", (double)j / (double)acb_mat_ncols(vectors));
        for (slong i = 0; i < acb_mat_nrows(vectors); i++) {
            ebi_put_ball(&s, acb_realref(acb_mat_entry(vectors, i, j)));
            ebi_put_ball(&s, acb_imagref(acb_mat_entry(vectors, i, j)));
        }
    }
    ebi_put_checksum(&s);
    if (status == EB_OK) {
        status = s.failed ? ebi_fail_system(ctx, "write", path, ferror(file) ? errno : ERANGE)
                          : eb_output_commit(output, ctx);
    }
    eb_output_free(output);
    return status;
}

/* It does not wait for the writer of a pipe. */
static ebi_part_state open_part(ebi_stream *s, const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0) {
        return errno == ENOENT ? EBI_PART_MISSING : EBI_PART_UNREADABLE;
    }
    struct stat info;
    FILE *file =
        fstat(descriptor, &info) == 0 && S_ISREG(info.st_mode) ? fdopen(descriptor, "r") : NULL;
    if (!file) {
        close(descriptor);
        return EBI_PART_UNREADABLE;
    }
    ebi_stream_init(s, file, info.st_size);
    return EBI_PART_SOUND;
}

static ebi_part_state close_part(ebi_stream *s, ebi_part_state state)
{
    const bool unreadable = ferror(s->file);
    (void)fclose(s->file);
    if (state != EBI_PART_SOUND || !s->failed) {
        return state;
    }
    return unreadable ? EBI_PART_UNREADABLE : EBI_PART_DAMAGED;
}

static void get_job(ebi_share_job *job, ebi_stream *s)
{
    EBI_MAGS(eps);
    ebi_get_bytes(s, job->digest.bytes, sizeof job->digest.bytes);
    job->digits = ebi_get_integer(s, 0, EB_MAX_DIGITS);
    ebi_get_mag(eps, s);
    const bool is_goal =
        mag_cmp_2exp_si(eps, -EB_MAX_EXPONENT) >= 0 && mag_cmp_2exp_si(eps, 0) <= 0;
    s->failed = s->failed || (job->digits ? !mag_is_zero(eps) : !is_goal);
    mag_set(&job->eps, eps);
    job->flags = (unsigned)ebi_get_integer(s, 0, ALL_FLAGS);
    job->order = ebi_get_integer(s, 0, EB_MAX_DIMENSION);
    job->shares = ebi_get_integer(s, 1, EB_MAX_SHARES);
}

/* The part holds its share's indices and may hold more of the selection. Each of its values takes
 * two bytes at least, and so does each entry of a vector. */
static ebi_part_state get_values(ebi_part_file *part, ebi_stream *s, eb_ctx *ctx)
{
    const ebi_share_job *job = &part->job;
    eb_spectrum *spectrum = &part->spectrum;
    const slong own_first = ebi_share_start(part->first, part->stop, part->index, job->shares);
    const slong own_stop = ebi_share_start(part->first, part->stop, part->index + 1, job->shares);
    const slong most = s->left / (2 + (job->flags & EB_SHARE_VECTORS ? 2 * job->order : 0));
    const slong first = ebi_get_integer(s, part->first, own_first);
    const slong count = ebi_get_integer(s, own_stop - first, ebi_min(part->stop - first, most));
    spectrum->cluster_end = ebi_get_integer(s, first + count, job->order);
    if (s->failed) {
        return EBI_PART_DAMAGED;
    }
    const double each = sizeof *spectrum->values + sizeof *spectrum->cluster;
    if (ebi_check_memory(ctx, each * (double)count, "the values of a part") != EB_OK) {
        return EBI_PART_TOO_LARGE;
    }
    spectrum->first = first;
    spectrum->count = count;
    spectrum->values = ebi_arb_vec(count);
    spectrum->cluster = ebi_alloc(count, sizeof *spectrum->cluster);
    for (slong k = 0; k < count && !s->failed; k++) {
        const slong back = ebi_get_integer(s, 0, k == 0 ? first : 1);
        spectrum->cluster[k] = k > 0 && back ? spectrum->cluster[k - 1] : first + k - back;
        ebi_get_ball(spectrum->values + k, s);
    }
    return EBI_PART_SOUND;
}

static ebi_part_state get_head(ebi_part_file *part, ebi_stream *s, eb_ctx *ctx)
{
    const slong size = s->left;
    char magic[sizeof MAGIC] = "";
    ebi_get_bytes(s, magic, (slong)strlen(MAGIC));
    s->failed = s->failed || strcmp(magic, MAGIC) != 0;
    if (ebi_get_integer(s, EBI_PART_FORMAT, WORD_MAX) > EBI_PART_FORMAT) {
        return EBI_PART_NEWER;
    }
    get_job(&part->job, s);
    part->index = ebi_get_integer(s, 0, part->job.shares - 1);
    part->command = ebi_get_text(s, EBI_MOST_PART_TEXT);
    part->first = ebi_get_integer(s, 0, part->job.order);
    part->stop = ebi_get_integer(s, part->first, part->job.order);
    part->placed = ebi_get_integer(s, 0, 1);
    part->shortfall = ebi_get_text(s, EBI_MOST_PART_TEXT);
    part->bits = ebi_get_integer(s, 0, INT32_MAX);
    if (part->job.flags & EBI_SHARE_FUNCTION) {
        part->sample.bits = ebi_get_integer(s, 0, MOST_SAMPLE_BITS);
        ebi_get_bytes(s, part->sample.digest.bytes, sizeof part->sample.digest.bytes);
    }
    const ebi_part_state state = get_values(part, s, ctx);
    part->head_size = size - s->left;
    part->head_digest = ebi_get_checksum(s);
    return state;
}

ebi_part_state ebi_part_read_head(ebi_part_file *out, const char *path, eb_ctx *ctx)
{
    *out = (ebi_part_file){0};
    eb_spectrum_init(&out->spectrum);
    ebi_stream s;
    const ebi_part_state state = open_part(&s, path);
    return state == EBI_PART_SOUND ? close_part(&s, get_head(out, &s, ctx)) : state;
}

static void get_vectors(const ebi_part_sink *sink, const ebi_part_file *part, ebi_stream *s,
                        const eb_ctx *ctx)
{
    acb_t unwanted;
    acb_init(unwanted);
    for (slong k = 0; k < part->spectrum.count && !s->failed && !ebi_cancelled(ctx); k++) {
        const slong j = part->spectrum.first + k - sink->first;
        const bool wanted =
            j >= 0 && j < acb_mat_ncols(sink->vectors) && sink->source[j] == part->index;
        for (slong i = 0; i < part->job.order; i++) {
            acb_ptr entry = wanted ? acb_mat_entry(sink->vectors, i, j) : unwanted;
            ebi_get_ball(acb_realref(entry), s);
            ebi_get_ball(acb_imagref(entry), s);
        }
    }
    acb_clear(unwanted);
}

ebi_part_state ebi_part_read_rest(const ebi_part_sink *sink, const ebi_part_file *part,
                                  const char *path, const eb_ctx *ctx)
{
    ebi_stream s;
    const ebi_part_state state = open_part(&s, path);
    if (state != EBI_PART_SOUND) {
        return state;
    }
    ebi_get_bytes(&s, NULL, part->head_size);
    const ebi_digest head = ebi_get_checksum(&s);
    s.failed = s.failed || ebi_digest_compare(&head, &part->head_digest) != 0;
    if (sink) {
        get_vectors(sink, part, &s, ctx);
    } else if (part->job.flags & EB_SHARE_VECTORS) {
        ebi_get_bytes(&s, NULL, s.left - (slong)sizeof head.bytes);
    }
    ebi_get_checksum(&s);
    s.failed = s.failed || s.left > 0;
    return close_part(&s, state);
}
