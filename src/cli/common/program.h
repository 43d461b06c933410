/* A program as tables. This folder serves both eigball and eigball-lab: each defines
 * cli_this_program and struct cli_job, and parsing, help and the manual page follow from them. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include <eigball.h>

enum { CLI_MAX_OPTIONS = 64, CLI_MAX_OPERANDS = 2 };

/* An option's id is its index in the program's table. */
typedef uint64_t cli_option_set;

#define OPTION_BIT(id) ((cli_option_set)1 << (id))

/* A list of words; NULL past the last. */
typedef const char *(*cli_words)(size_t index);

/* The programs' tables leave out the zeros that end a row. GCC knows that idiom, and clang not. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wmissing-field-initializers"
#endif

/* Two options may share a name if no command takes both. */
typedef struct {
    const char *name;
    const char *value; /* its placeholder; NULL in a flag and in a choice */
    const char *help;
    cli_words choices;
    const char *alias;
    const char *heading; /* of the group that starts here */
    bool repeats;        /* each use counts; one option of a program at most */
} cli_option;

/* Names that a command takes, for its help, for --list and for the manual page. */
typedef struct {
    const char *heading;
    cli_words name, description;
} cli_list;

typedef struct cli_job cli_job;

typedef struct {
    const char *name;
    const char *operands[CLI_MAX_OPERANDS]; /* placeholders; a last one with "..." takes many */
    cli_option_set accepted, required;
    cli_option_set excusing; /* with one of these, none is required */
    eb_status (*run)(cli_job *job);
    const cli_list *list;
    const char *summary, *description, *example;
} cli_command;

typedef struct {
    const char *name, *summary, *about, *exit_statuses;
    const char *sibling; /* the other program */
    const cli_option *options;
    size_t option_count;
    const cli_command *commands; /* ends in a command without a name */
    cli_command no_command;      /* what the program takes without one */
} cli_program;

extern const cli_program cli_this_program;

static inline bool cli_accepts(const cli_command *command, size_t id)
{
    return (command->accepted & OPTION_BIT(id)) != 0;
}

/* The first five statuses are the exit statuses. */
static inline int cli_exit_status(eb_status status)
{
    return (int)(status <= EB_ERR_LIMIT ? status : EB_ERR_INPUT);
}

#endif
