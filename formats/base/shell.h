/* A file's name within a command that a message suggests. Users paste such commands. */
#ifndef QVF_SHELL_H
#define QVF_SHELL_H

typedef struct qvf_shell_word {
    char text[256]; /* short enough that a message is never cut off within the quotes */
} qvf_shell_word;

/* One word that a POSIX shell reads as this path, and no command as an option. It is FILE if the
 * path is too long, or would not be shown as it is. */
qvf_shell_word qvf_quote_for_shell(const char *path);

#endif
