#include "store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/message.h"

enum { MAX_REPORTED_LINES = 10 };

void lab_store_clear(lab_store *store)
{
    for (size_t k = 0; k < store->count; k++) {
        flint_free(store->cells[k]);
    }
    flint_free(store->cells);
    if (store->file) {
        (void)fclose(store->file);
    }
    *store = (lab_store){0};
}

/* The number of cells before the key. */
static size_t position(const lab_store *store, const lab_key *key)
{
    size_t low = 0;
    for (size_t high = store->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (lab_key_compare(&store->cells[middle]->key, key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool holds_at(const lab_store *store, size_t at, const lab_key *key)
{
    return at < store->count && lab_key_compare(&store->cells[at]->key, key) == 0;
}

const lab_cell *lab_store_find(const lab_store *store, const lab_key *key)
{
    const size_t at = position(store, key);
    return holds_at(store, at, key) ? store->cells[at] : NULL;
}

const lab_cell *lab_store_insert(lab_store *store, lab_cell *cell)
{
    size_t at = position(store, &cell->key);
    for (; holds_at(store, at, &cell->key); at++) {
        if (store->cells[at]->digest == cell->digest) {
            flint_free(cell);
            return store->cells[at];
        }
    }
    if (store->count == store->capacity) {
        store->capacity = 2 * store->capacity + 64;
        store->cells = flint_realloc(store->cells, store->capacity * sizeof(lab_cell *));
    }
    memmove(store->cells + at + 1, store->cells + at, (store->count++ - at) * sizeof(lab_cell *));
    store->cells[at] = cell;
    return cell;
}

/* One pass over a file. */
typedef struct {
    const char *name;
    bool recognized; /* it has a header or a row */
    bool ended;      /* its last line has a line end */
    size_t torn;     /* the bytes of a last line without one that holds no cell */
    size_t damaged, damaged_line[MAX_REPORTED_LINES];
    slong later_format;
} reading;

static void note_damage(reading *file, size_t line)
{
    if (file->damaged < MAX_REPORTED_LINES) {
        file->damaged_line[file->damaged] = line;
    }
    file->damaged++;
}

/* Damage may have taken a line end, so rows are sought at every byte. Returns the bytes in rows. */
static size_t read_rows(lab_store *store, const char *text, size_t length)
{
    size_t good = 0;
    for (size_t at = 0; at < length;) {
        lab_cell *cell = lab_cell_parse(text + at, length - at);
        const size_t used = cell ? strlen(cell->row) : 0;
        if (cell) {
            lab_store_insert(store, cell);
        }
        good += used;
        at += FLINT_MAX(used, 1);
    }
    return good;
}

static void read_line(lab_store *store, reading *file, const char *text, size_t size, size_t line)
{
    size_t length = size;
    file->ended = text[size - 1] == '\n';
    while (length > 0 && (text[length - 1] == '\n' || text[length - 1] == '\r')) {
        length--;
    }
    bool in_header = false;
    bool header = false;
    for (slong format = 1; format <= LAB_FORMAT; format++) {
        const char *known = lab_header(format);
        in_header |= length <= strlen(known) && memcmp(text, known, length) == 0;
        if (length == strlen(known) && memcmp(text, known, length) == 0) {
            header = true;
            store->format = format;
        }
    }
    const size_t good = header ? length : read_rows(store, text, length);
    const slong format = good ? LAB_FORMAT : lab_row_format(text, length);
    file->recognized |= format > 0 || (in_header && !file->ended && line == 1);
    if (format > LAB_FORMAT) {
        file->later_format = format;
    } else if (good < length) {
        note_damage(file, line);
        file->torn = file->ended || good ? 0 : size;
    }
}

/* False, with the cause said, if the stream cannot be read or is not for this program. */
static bool read_stream(lab_store *store, reading *file, FILE *stream)
{
    char *text = NULL;
    size_t room = 0;
    file->ended = true;
    ssize_t size = 0;
    for (size_t line = 1; (size = getline(&text, &room, stream)) > 0; line++) {
        read_line(store, file, text, (size_t)size, line);
    }
    free(text);
    if (!feof(stream)) {
        cli_say(EB_ERR_IO, "%s: %s", file->name, strerror(errno));
    } else if (file->later_format) {
        cli_say(EB_ERR_INPUT, "%s has rows of results format %ld; this version reads up to %d",
                file->name, file->later_format, LAB_FORMAT);
    } else if (file->damaged && !file->recognized) {
        cli_say(EB_ERR_INPUT, "%s is not a results file", file->name);
    } else {
        return true;
    }
    return false;
}

static void report_damage(const reading *file)
{
    for (size_t k = 0; k < FLINT_MIN(file->damaged, MAX_REPORTED_LINES); k++) {
        cli_say(EB_ERR_INPUT, "%s: line %zu is damaged: %s", file->name, file->damaged_line[k],
                file->torn && k + 1 == file->damaged ? "it is cut short"
                                                     : "it is not a row that matches its checksum");
    }
    if (file->damaged > MAX_REPORTED_LINES) {
        cli_say(EB_ERR_INPUT, "%s: so are %zu more lines", file->name,
                file->damaged - MAX_REPORTED_LINES);
    }
}

static void read_file(lab_store *store, lab_damage *damage, const char *path)
{
    const bool piped = strcmp(path, "-") == 0;
    reading file = {.name = piped ? "standard input" : path};
    FILE *stream = piped ? stdin : fopen(path, "r");
    if (!stream) {
        cli_say(EB_ERR_IO, "%s: %s", path, strerror(errno));
    }
    if (stream && read_stream(store, &file, stream)) {
        report_damage(&file);
        damage->damaged += file.damaged;
    } else {
        damage->foreign = true;
    }
    if (stream && !piped) {
        (void)fclose(stream);
    }
}

void lab_store_read(lab_store *store, lab_damage *damage, const char *const *paths, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        read_file(store, damage, paths[k]);
    }
}

static eb_status reach_disk(const lab_store *store, bool written)
{
    if (!written || fflush(store->file) != 0 || fdatasync(fileno(store->file)) != 0) {
        return cli_say(EB_ERR_IO, "%s: %s", store->path, strerror(errno));
    }
    return EB_OK;
}

static eb_status append_header(lab_store *store, slong format)
{
    store->format = format;
    return reach_disk(store, fprintf(store->file, "%s\n", lab_header(format)) >= 0);
}

/* Leaves the file with a header, and at the start of a line. */
static eb_status prepare_end(lab_store *store, const reading *file, slong format)
{
    const off_t size = ftello(store->file) - (off_t)file->torn;
    if (file->torn) {
        cli_say(EB_OK, "%s: the last line was cut short; its cell runs again", store->path);
        if (ftruncate(fileno(store->file), size) != 0) {
            return cli_say(EB_ERR_IO, "%s: %s", store->path, strerror(errno));
        }
    }
    (void)fseeko(store->file, 0, SEEK_END);
    if (size == 0) {
        return append_header(store, format);
    }
    return file->ended || file->torn ? EB_OK : reach_disk(store, fputc('\n', store->file) != EOF);
}

eb_status lab_store_open(lab_store *store, const char *path, slong format)
{
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode)) {
        return cli_say(EB_ERR_IO, "%s: results are kept in a regular file", path);
    }
    store->path = path;
    store->file = fopen(path, "a+");
    if (!store->file) {
        return cli_say(EB_ERR_IO, "%s: %s", path, strerror(errno));
    }
    /* Some cluster file systems have no locks, which is no reason to stop. */
    if (flock(fileno(store->file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return cli_say(EB_ERR_IO, "%s is in use by another run; give each shard its own file",
                       path);
    }
    reading file = {.name = path};
    rewind(store->file);
    if (!read_stream(store, &file, store->file)) {
        return EB_ERR_INPUT;
    }
    if (file.damaged > (file.torn ? 1U : 0U)) {
        report_damage(&file);
        return cli_say(EB_ERR_INPUT,
                       "%s is unchanged and has %zu good cells; 'eigball-lab merge FILE --out FILE'"
                       " keeps them and drops the rest",
                       path, store->count);
    }
    return prepare_end(store, &file, format);
}

eb_status lab_store_keep(lab_store *store, const lab_cell *cell)
{
    if (!store->file) {
        return EB_OK;
    }
    const eb_status status =
        cell->format > store->format ? append_header(store, cell->format) : EB_OK;
    return status != EB_OK ? status
                           : reach_disk(store, lab_cell_write(store->file, cell, store->format));
}
