#include "io/read/variables.h"

enum { OTHER, MATRIX, NAMED };

ebi_variable ebi_variable_named(const char *parent, const char *name, size_t length, slong place)
{
    ebi_variable v = {.rows = 1, .cols = 1, .place = place};
    (void)snprintf(v.name, sizeof v.name, "%.64s%s%.*s", parent ? parent : "", parent ? "." : "",
                   (int)ebi_min((slong)length, sizeof v.name), name);
    return v;
}

void ebi_variable_is(ebi_variable *v, const char *what)
{
    (void)snprintf(v->obstacle, sizeof v->obstacle, "is %s, not a matrix", what);
}

static ebi_excerpt shown(const char *name)
{
    return ebi_excerpt_of(name, strlen(name));
}

static void add_name(ebi_names *names, const char *name)
{
    const size_t used = strlen(names->text);
    const bool fits = used + sizeof(ebi_excerpt) + sizeof ", , ..." < sizeof names->text;
    if (fits || !strstr(names->text, ", ...")) {
        (void)snprintf(names->text + used, sizeof names->text - used, "%s%s",
                       names->count ? ", " : "", fits ? shown(name).text : "...");
    }
    names->count++;
}

bool ebi_offer(ebi_choice *choice, const ebi_variable *v, const ebi_reader *r)
{
    const bool matrix = !*v->obstacle && v->rows > 0 && v->cols > 0 && (v->rows > 1 || v->cols > 1);
    const bool named = r->variable && strcmp(r->variable, v->name) == 0;
    const int merit = named ? NAMED : matrix ? MATRIX : OTHER;
    const bool best = choice->all.count == 0 || merit > choice->merit;
    if (best) {
        choice->best = *v;
        choice->merit = merit;
        choice->tied = (ebi_names){.count = 0};
    }
    if (merit == choice->merit) {
        add_name(&choice->tied, v->name);
    }
    add_name(&choice->all, v->name);
    return best;
}

eb_status ebi_choose(const ebi_choice *choice, ebi_reader *r)
{
    const ebi_excerpt name = shown(choice->best.name);
    if (choice->all.count == 0) {
        return ebi_refuse(r, NULL, "the file holds no variables");
    }
    if (r->variable && choice->merit != NAMED) {
        return ebi_refuse(r, NULL, "there is no variable %s; the file holds %s",
                          shown(r->variable).text, choice->all.text);
    }
    if (choice->tied.count > 1 && choice->merit == NAMED) {
        return ebi_refuse(r, NULL, "the file holds several variables named %s", name.text);
    }
    if (choice->tied.count > 1 && choice->merit == OTHER) {
        return ebi_refuse(r, NULL, "none of the variables (%s) is a matrix of several entries",
                          choice->all.text);
    }
    if (choice->tied.count > 1) {
        return ebi_refuse(r, NULL, "the file holds several matrices (%s); name one, as in FILE:%s",
                          choice->tied.text, name.text);
    }
    if (*choice->best.obstacle) {
        return ebi_refuse(r, NULL, "the variable %s %s", name.text, choice->best.obstacle);
    }
    if (!r->variable && choice->all.count > 1) {
        ebi_note(r, NULL, "of the variables %s, only %s is read", choice->all.text, name.text);
    }
    return EB_OK;
}
