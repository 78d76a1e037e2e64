#compdef quickvis
# zsh completion for quickvis. It reads the words from --help, so it is never out of date.

local -a choices
local help previous=${words[CURRENT-1]}

if (( CURRENT == 2 )); then
    help=$($words[1] --help 2>/dev/null)
    choices=(${(f)"$(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\)  */\1:/p' <<<$help)"})
    _describe command choices
    return
fi

help=$($words[1] $words[2] --help 2>/dev/null)
if [[ $previous == (--engine|--format|--query) ]]; then
    compadd -- $(sed -n "s/^  $previous .*: //p" <<<$help)
elif [[ $previous == --layers ]]; then
    _values -s , layer $(sed -n '/^Layers/,/^$/s/^[* ] \([a-z-]*\) .*/\1/p' <<<$help)
elif [[ $PREFIX == -* ]]; then
    compadd -- --help $(sed -n 's/^  \(-o, \)*\(--[a-z-]*\) .*/\2/p' <<<$help)
else
    _files
fi
