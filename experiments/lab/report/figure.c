#include "figure.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/common/message.h"
#include "gnuplot.h"
#include "html.h"

extern char **environ;

/* -d leaves out the user's start-up file. */
static bool run_gnuplot(FILE *svg, FILE *script)
{
    static char name[] = "gnuplot";
    static char defaults[] = "-d";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(svg), STDOUT_FILENO);
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, name, &actions, NULL, (char *[]){name, defaults, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    if (error) {
        cli_say(EB_ERR_IO, "plots need gnuplot, which does not start: %s", strerror(error));
    } else if (waitpid(child, &status, 0) != child || status != 0) {
        status = (int)cli_say(EB_ERR_IO, "gnuplot failed");
    }
    return !error && status == 0;
}

static const char *text_of(const lab_figure *figure, size_t number)
{
    const char *const fixed[] = {[LAB_TITLE_TEXT] = figure->title,
                                 [LAB_X_TEXT] = figure->x.label,
                                 [LAB_Y_TEXT] = figure->y.label};
    if (number < LAB_CURVE_TEXT) {
        return fixed[number];
    }
    number -= LAB_CURVE_TEXT;
    return number < figure->count ? figure->curve[number].label : "";
}

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Labels are appended after the scan has passed, so nothing in one is taken for a token. */
static void add_line(lab_string *svg, const char *line, const lab_figure *figure, unsigned serial)
{
    while (*line) {
        const size_t plain = strcspn(line + 1, "Lg") + 1;
        if (starts(line, LAB_TOKEN)) {
            char *end = NULL;
            lab_append_html(svg, text_of(figure, strtoul(line + strlen(LAB_TOKEN), &end, 10)));
            line = end;
            continue;
        }
        if (starts(line, "gpPt") || starts(line, "gpDot") || starts(line, "gnuplot_") ||
            starts(line, "greybox")) {
            lab_append(svg, "f%u", serial);
        }
        lab_append(svg, "%.*s", (int)plain, line);
        line += plain;
    }
}

static char *adapt(FILE *drawn, const lab_figure *figure)
{
    static unsigned serial;
    serial++;
    lab_string svg = {0};
    char *line = NULL;
    size_t room = 0;
    while (getline(&line, &room, drawn) > 0) {
        const char *text = line + strspn(line, "\t");
        const bool begun = svg.text || starts(text, "<svg");
        if (begun && *text != '\n' && !starts(text, "<title>") && !starts(text, "<desc>")) {
            add_line(&svg, text, figure, serial);
        }
    }
    free(line);
    if (!svg.text) {
        cli_say(EB_ERR_IO, "gnuplot drew nothing");
    }
    return svg.text;
}

char *lab_figure_draw(const lab_figure *figure)
{
    FILE *files[] = {tmpfile(), tmpfile()};
    FILE *script = files[0];
    FILE *drawn = files[1];
    char *svg = NULL;
    if (script) {
        lab_write_script(script, figure);
    }
    if (!script || !drawn || fflush(script) != 0 || fseek(script, 0, SEEK_SET) != 0) {
        cli_say(EB_ERR_IO, "no temporary file for gnuplot: %s", strerror(errno));
    } else if (run_gnuplot(drawn, script)) {
        rewind(drawn);
        svg = adapt(drawn, figure);
    }
    for (size_t k = 0; k < LAB_COUNT(files); k++) {
        if (files[k]) {
            (void)fclose(files[k]);
        }
    }
    return svg;
}
