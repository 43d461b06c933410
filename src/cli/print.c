#include "cli/print.h"

cli_number cli_integer(slong value)
{
    cli_number number;
    (void)snprintf(number.text, sizeof number.text, "%ld", value);
    return number;
}

cli_number cli_bound(const mag_t bound)
{
    if (mag_is_special(bound)) {
        return mag_is_zero(bound) ? (cli_number){"0"} : (cli_number){"inf"};
    }
    arf_t exact;
    mpfr_t upper;
    arf_init(exact);
    mpfr_init2(upper, MAG_BITS);
    arf_set_mag(exact, bound);
    arf_get_mpfr(upper, exact, MPFR_RNDU);
    cli_number number;
    mpfr_snprintf(number.text, sizeof number.text, "%.2RUe", upper);
    mpfr_clear(upper);
    arf_clear(exact);
    return number;
}

static const char *status_name(const cli_job *job)
{
    return job->certify || job->outcome != EB_OK ? eb_status_name(job->outcome) : "not-certified";
}

static void print_json_string(const char *text)
{
    putchar('"');
    for (const char *c = text; *c; c++) {
        if (*c == '"' || *c == '\\') {
            printf("\\%c", *c);
        } else if ((unsigned char)*c < ' ') {
            printf("\\u%04x", (unsigned)*c);
        } else {
            putchar(*c);
        }
    }
    putchar('"');
}

cli_table cli_table_begin(const cli_job *job, const char *const columns[])
{
    if (job->format == FORMAT_JSON) {
        printf("{\n  \"command\": \"%s\",\n  \"status\": \"%s\",\n  \"message\": ",
               job->printed_command ? job->printed_command : job->arguments.command->name,
               status_name(job));
        print_json_string(job->shortfall);
        printf(",\n  \"method\": \"%s\",\n  \"bits\": \"%ld\",\n  \"values\": [",
               eb_ctx_used_method(job->ctx), eb_ctx_used_bits(job->ctx));
    } else if (job->format == FORMAT_CSV) {
        for (size_t i = 0; columns[i]; i++) {
            printf("%s,", columns[i]);
        }
        puts("status");
    }
    return (cli_table){job, columns, 0};
}

/* Cells are numbers and fixed words, so neither format needs to escape them. */
void cli_table_row(cli_table *table, const char *text, const char *const cells[])
{
    if (table->job->format == FORMAT_JSON) {
        printf("%s\n    {", table->rows ? "," : "");
        for (size_t i = 0; table->columns[i]; i++) {
            printf("%s\"%s\": \"%s\"", i ? ", " : "", table->columns[i], cells[i]);
        }
        putchar('}');
    } else if (table->job->format == FORMAT_CSV) {
        for (size_t i = 0; table->columns[i]; i++) {
            printf("%s,", cells[i]);
        }
        puts(status_name(table->job));
    } else if (text) {
        puts(text);
    }
    table->rows++;
}

bool cli_next_cluster(cli_cluster *cluster, const cli_values *values)
{
    for (slong end = cluster->last_column; end < values->count;) {
        const slong start = end++;
        while (end < values->count && values->cluster[end] == values->cluster[start]) {
            end++;
        }
        const slong last = end < values->count ? values->first + end : values->cluster_end;
        *cluster = (cli_cluster){values->cluster[start] + 1, last, start + 1, end};
        if (cluster->first < cluster->last) {
            return true;
        }
    }
    return false;
}

static void print_json_clusters(const cli_values *values)
{
    printf(",\n  \"clusters\": [");
    const char *separator = "";
    for (cli_cluster cluster = {0}; cli_next_cluster(&cluster, values); separator = ", ") {
        printf("%s{\"first\": \"%ld\", \"last\": \"%ld\"}", separator, cluster.first, cluster.last);
    }
    putchar(']');
}

void cli_table_end(const cli_table *table, const cli_values *values)
{
    if (table->job->format == FORMAT_JSON) {
        printf("%s]", table->rows ? "\n  " : "");
        if (values) {
            print_json_clusters(values);
        }
        printf("\n}\n");
    }
}
