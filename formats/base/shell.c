#include "base/shell.h"

#include <string.h>

#include "base/text.h"

static bool add(qvf_shell_word *word, const char *bytes, size_t length) {
    size_t used = strlen(word->text);
    if (used + length >= sizeof word->text) return false;
    memcpy(word->text + used, bytes, length);
    return true;
}

/* Within single quotes nothing is special but the quote, which has to step outside them. */
qvf_shell_word qvf_quote_for_shell(const char *path) {
    static const char quote[] = "'\\''";
    qvf_shell_word word = {"'"};
    bool fits = qvf_is_printable(path) && (*path != '-' || add(&word, "./", 2));
    for (const char *c = path; fits && *c; c++)
        fits = *c == '\'' ? add(&word, quote, strlen(quote)) : add(&word, c, 1);
    return fits && add(&word, "'", 1) ? word : (qvf_shell_word){"FILE"};
}
