#include "io/parts/quote.h"

void ebi_text_add_quoted(ebi_text *text, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/@";
    if (*word && !word[strspn(word, plain)]) {
        ebi_text_add(text, word);
        return;
    }
    ebi_text_add(text, "'");
    for (const char *c = word; *c; c++) {
        ebi_text_add(text, *c == '\'' ? "'\\''" : (const char[]){*c, '\0'});
    }
    ebi_text_add(text, "'");
}
