# Reads the paths of the core's sources, and prints them as one, with each header where it is first
# included. It finds file-scope names by the layout that clang-format gives them: in column 1.

function claim(name, path) {
    if (name in owner && owner[name] != path) {
        printf "amalgamate: the name %s is in both %s and %s\n", name, owner[name], path >"/dev/stderr"
        failed = 1
    }
    owner[name] = path
}

# The last name before the first of these marks.
function name_before(line, marks) {
    sub(marks ".*", "", line)
    match(line, /[A-Za-z_][A-Za-z_0-9]* *$/)
    line = substr(line, RSTART)
    sub(/ +$/, "", line)
    return line
}

function claim_names(line, path) {
    if (line ~ /^(typedef )?enum( [a-z_0-9]+)? \{/) in_enum = 1
    else if (line ~ /^\}/) in_enum = 0
    else if (in_enum && line ~ /^    [A-Z][A-Z_0-9]*( =|,|$| +\/\*)/) claim(name_before(line, "[=,/]"), path)

    if (path ~ /\.h$/ && line ~ /^#define /) claim(name_before(substr(line, 9), "[ (]"), path)
    else if (line ~ /^(static|QV_INLINE) / && line ~ /[(=[;]/) claim(name_before(line, "[(=[;]"), path)
    else if (line ~ /^\} [a-z_0-9]+;/) claim(name_before(line, ";"), path)
    else if (line ~ /^typedef [^(]*[a-z_0-9];/ && line !~ /^typedef struct/) claim(name_before(line, ";"), path)
}

# The parameters after the first are local variables.
function copy(path,    line, words, macros, status) {
    if (path in copied) return
    copied[path] = 1
    printf "\n/* ======== %s ======== */\n\n", path

    while ((status = (getline line <path)) > 0) {
        if (line ~ /^#include "/) {
            split(line, words, "\"")
            if (words[2] != "quickvis.h") copy("core/" words[2])
            continue
        }
        claim_names(line, path)
        print line

        # A source's macros end with it, as they do when it is compiled alone.
        if (path ~ /\.c$/ && line ~ /^#define [A-Z]/) {
            split(line, words, /[ (]/)
            macros = macros "#undef " words[2] "\n"
        }
    }
    if (status < 0) {
        printf "amalgamate: cannot read %s; name a header by its path in core/\n", path >"/dev/stderr"
        failed = 1
    }
    close(path)
    printf "%s", macros
}

{ copy($0) }

END { exit failed }
