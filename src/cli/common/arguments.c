#include "cli/common/arguments.h"

#include <ctype.h>
#include <string.h>

#include "cli/common/message.h"

enum { LONGEST_NAME = 64, NO_OPTION = CLI_MAX_OPTIONS };

/* A word is an option with its value, or an operand, whose name is empty. */
typedef struct {
    char name[LONGEST_NAME];
    const char *value;
} token;

typedef struct {
    char *const *next, *const *end;
    bool options_ended;
} scanner;

static size_t find_option(const char *name, cli_option_set among)
{
    for (size_t id = 0; id < cli_this_program.option_count; id++) {
        const cli_option *option = &cli_this_program.options[id];
        if ((among & OPTION_BIT(id)) && (strcmp(name, option->name) == 0 ||
                                         (option->alias && strcmp(name, option->alias) == 0))) {
            return id;
        }
    }
    return NO_OPTION;
}

static size_t find_any_option(const char *name)
{
    return find_option(name, ~(cli_option_set)0);
}

static bool takes_value(size_t id)
{
    return id != NO_OPTION &&
           (cli_this_program.options[id].value || cli_this_program.options[id].choices);
}

static bool scan(token *out, scanner *from)
{
    if (from->next < from->end && !from->options_ended && strcmp(*from->next, "--") == 0) {
        from->options_ended = true;
        from->next++;
    }
    if (from->next >= from->end) {
        return false;
    }
    const char *word = *from->next++;
    *out = (token){.value = word};
    if (from->options_ended || word[0] != '-' || !word[1] || isdigit((unsigned char)word[1])) {
        return true;
    }
    const size_t length = strcspn(word, "=");
    (void)snprintf(out->name, sizeof out->name, "%.*s", (int)length, word);
    out->value = word[length] ? word + length + 1 : NULL;
    if (!out->value && takes_value(find_any_option(out->name)) && from->next < from->end &&
        strncmp(*from->next, "--", 2) != 0) {
        out->value = *from->next++;
    }
    return true;
}

static eb_status refuse_option(const cli_command *command, const char *name)
{
    if (find_any_option(name) != NO_OPTION) {
        return command->name
                   ? cli_say(EB_ERR_ARGUMENT, "%s does not apply to %s", name, command->name)
                   : cli_say(EB_ERR_ARGUMENT, "%s needs a command", name);
    }
    cli_guess guess = {.word = name};
    for (size_t id = 0; id < cli_this_program.option_count; id++) {
        if (cli_accepts(command, id) || !command->name) {
            cli_guess_consider(&guess, cli_this_program.options[id].name);
        }
    }
    return cli_guess_refuse(&guess, "option");
}

static eb_status add_option(cli_arguments *out, const token *word)
{
    const size_t id = find_option(word->name, out->command->accepted);
    if (id == NO_OPTION) {
        return refuse_option(out->command, word->name);
    }
    if (takes_value(id) && !(word->value && *word->value)) {
        return cli_say(EB_ERR_ARGUMENT, "%s needs a value", word->name);
    }
    if (!takes_value(id) && word->value) {
        return cli_say(EB_ERR_ARGUMENT, "%s takes no value", word->name);
    }
    if (cli_this_program.options[id].repeats) {
        out->repeated[out->repeats++] = word->value;
    }
    out->value[id] = word->value ? word->value : "";
    return EB_OK;
}

static eb_status add_operand(cli_arguments *out, const char *word)
{
    for (size_t i = 0; i < CLI_MAX_OPERANDS && out->command->operands[i]; i++) {
        if (i == out->operands || strstr(out->command->operands[i], "...")) {
            out->operand[out->operands++] = word;
            return EB_OK;
        }
    }
    return cli_say(EB_ERR_ARGUMENT, "unexpected argument '%s'", word);
}

static const char *command_name(size_t index)
{
    return cli_this_program.commands[index].name;
}

/* The command is the first operand, or the second after "help". Counts the operands used. */
static eb_status find_command(cli_arguments *out, size_t *used, scanner from)
{
    token word;
    while (scan(&word, &from)) {
        if (word.name[0]) {
            if (find_any_option(word.name) == NO_OPTION) {
                return refuse_option(out->command, word.name);
            }
        } else if (++*used == 1 && strcmp(word.value, "help") == 0) {
            out->value[find_any_option("--help")] = "";
        } else {
            size_t index = 0;
            const eb_status status = cli_choose(&index, word.value, command_name, "command");
            out->command = status == EB_OK ? &cli_this_program.commands[index] : out->command;
            return status;
        }
    }
    return EB_OK;
}

static eb_status check_complete(const cli_arguments *arguments)
{
    const cli_command *command = arguments->command;
    if (!command->name) {
        return cli_say(EB_ERR_ARGUMENT, "a command is missing");
    }
    for (size_t i = 0; i < CLI_MAX_OPERANDS && command->operands[i]; i++) {
        if (!arguments->operand[i]) {
            const char *operand = command->operands[i];
            return cli_say(EB_ERR_ARGUMENT, "%s needs %s", command->name,
                           strcmp(operand, "A") == 0 ? "a matrix file" : operand);
        }
    }
    for (size_t id = 0; id < cli_this_program.option_count; id++) {
        if ((command->excusing & OPTION_BIT(id)) && arguments->value[id]) {
            return EB_OK;
        }
    }
    for (size_t id = 0; id < cli_this_program.option_count; id++) {
        const cli_option *option = &cli_this_program.options[id];
        if ((command->required & OPTION_BIT(id)) && !arguments->value[id]) {
            return cli_say(EB_ERR_ARGUMENT, "%s needs %s %s", command->name,
                           option->alias ? option->alias : option->name, option->value);
        }
    }
    return EB_OK;
}

eb_status cli_arguments_parse(cli_arguments *out, int argc, char *const argv[])
{
    *out = (cli_arguments){.command = &cli_this_program.no_command,
                           .operand = flint_calloc((size_t)argc + 1, sizeof(char *)),
                           .repeated = flint_calloc((size_t)argc + 1, sizeof(char *))};
    scanner from = {argv + 1, argv + argc, false};
    size_t skipped = 0;
    eb_status status = find_command(out, &skipped, from);
    token word;
    while (status == EB_OK && scan(&word, &from)) {
        if (word.name[0]) {
            status = add_option(out, &word);
        } else if (skipped > 0) {
            skipped--;
        } else {
            status = add_operand(out, word.value);
        }
    }
    const bool informs = cli_given(out, "--help") || cli_given(out, "--version") ||
                         cli_given(out, "--manual") || cli_given(out, "--list");
    return status != EB_OK || informs ? status : check_complete(out);
}

void cli_arguments_clear(cli_arguments *arguments)
{
    flint_free(arguments->operand);
    flint_free(arguments->repeated);
}

bool cli_given(const cli_arguments *arguments, const char *name)
{
    const size_t id = find_option(name, arguments->command->accepted);
    return id != NO_OPTION && arguments->value[id];
}
