# Bash completion for netdim(1). The program itself knows what may follow, from the tables that it
# parses its options with. This file also works alone: source it from ~/.bashrc.

# Sets `words` to those up to the cursor, without their quotes. Bash has split them at = and : too.
_netdim_words() {
    local rest=${COMP_LINE:0:COMP_POINT} piece
    words=()
    for piece in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
        if [[ $rest == [[:space:]]* || ${#words[@]} == 0 ]]; then
            rest=${rest#"${rest%%[![:space:]]*}"}
            words+=('')
        fi
        words[-1]+=${rest:0:${#piece}}
        rest=${rest:${#piece}}
    done
    words=("${words[@]//[\"\'\\]/}")
}

# _netdim PROGRAM TYPED: TYPED is the end of the last word, which a reply replaces.
_netdim() {
    local program=${1/#\~\//$HOME/} typed=${2//\\/} words others kept
    COMPREPLY=()
    _netdim_words
    if ((${#words[@]} > 2)) && [[ ${words[-2]} =~ ^[0-9]*[\<\>]+$ ]]; then
        compopt -o default # the file of a redirection
        return
    fi
    mapfile -t COMPREPLY < <("$program" __complete "${words[@]:1}" 2>/dev/null)
    ((${#COMPREPLY[@]} > 0)) || return 0
    others=${COMPREPLY[-1]}
    unset 'COMPREPLY[-1]'
    kept=${words[-1]%"$typed"}
    COMPREPLY=("${COMPREPLY[@]#"$kept"}")

    # With no reply, readline completes names itself, and knows best how to quote them.
    if [[ $others == folders ]]; then
        compopt -o dirnames
    elif [[ $others == files && ${#COMPREPLY[@]} == 0 ]]; then
        compopt -o default
    elif [[ $others == files ]]; then
        compopt -o filenames
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$typed")
    fi
}

complete -F _netdim netdim
