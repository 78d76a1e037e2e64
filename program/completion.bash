# bash completion for quickvis. It reads the words from --help, so it is never out of date.
# shellcheck shell=bash

_quickvis_help() {
    "${COMP_WORDS[0]}" "$@" --help 2>/dev/null
}

_quickvis() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} words='' done=''
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        words="--help --version $(_quickvis_help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
    elif [[ $previous == --engine || $previous == --format || $previous == --query ]]; then
        words=$(_quickvis_help "$command" | sed -n "s/^  $previous .*: //p")
    elif [[ $previous == --layers ]]; then
        words=$(_quickvis_help "$command" | sed -n '/^Layers/,/^$/s/^[* ] \([a-z-]*\) .*/\1/p')
        [[ $word == *,* ]] && done=${word%,*},
    elif [[ $word == -* ]]; then
        words="--help $(_quickvis_help "$command" | sed -n 's/^  \(-o, \)*\(--[a-z-]*\) .*/\2/p')"
    else
        return 0 # the shell offers files
    fi
    mapfile -t COMPREPLY < <(compgen -P "$done" -W "$words" -- "${word#"$done"}")
}

complete -o default -F _quickvis quickvis
