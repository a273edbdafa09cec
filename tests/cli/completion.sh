#!/bin/bash
# Bash completion, called as bash calls it.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"
# shellcheck source=data/netdim.bash
. "$SOURCE_DIR/data/netdim.bash"

# The real one works only under readline. What it is asked for shows as a reply, such as <default>.
compopt() {
    asked+=("<$2>")
}

# replies LINE [AFTER_CURSOR]: sets `replies` for a Tab after "netdim LINE".
replies() {
    local asked=() typed=${1##*[ =:]} pieces
    COMP_LINE="netdim $1${2-}"
    COMP_POINT=$((7 + ${#1}))
    pieces=${1//=/ = }
    read -ra COMP_WORDS <<<"netdim ${pieces//:/ : }"
    [[ -n $1 && $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    COMP_WORDS[-1]+=${2-}
    _netdim "$NETDIM" "$typed"
    replies=("${COMPREPLY[@]}" "${asked[@]}")
}

# offers LINE REPLY...: exactly these.
offers() {
    replies "$1"
    [[ ${replies[*]} == "${*:2}" ]] || fail "netdim $1<Tab> offers '${replies[*]}', not '${*:2}'"
}

test_commands_and_models() {
    offers '' eval size tune whatif simulate erlang queue traffic convert estimate batch
    offers 'si' size simulate
    offers '--format json si' size simulate
    offers 'erlang ' b c engset multirate table
    offers 'erlang --load 5 e' engset
    offers 'queue M/M/' M/M/1 M/M/inf
    offers 'nonsense x'
}

test_options_are_those_of_the_help() {
    local command listed
    for command in eval size whatif simulate 'erlang b' 'erlang table' queue 'queue network' \
        traffic convert estimate batch; do
        # shellcheck disable=SC2086 # a command and its model
        mapfile -t listed < <("$NETDIM" $command --help |
            sed -n 's/^  \(-., \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p')
        ((${#listed[@]} > 4)) || fail "no options in the help of $command"
        offers "$command -" "${listed[@]}"
    done
}

test_an_option_is_offered_again_only_if_it_may_be_repeated() {
    offers 'size --sur' --survive
    offers 'size --survive link --sur' --survive
    offers 'size --keep' --keep-installed
    offers 'size --keep-installed --keep'
}

test_options_follow_where_no_operand_can() {
    replies 'erlang b '
    [[ " ${replies[*]} " == *' --load '* ]] || fail "erlang b offers ${replies[*]}"
    replies 'eval net.json '
    [[ " ${replies[*]} " == *' --scale '* ]] || fail "eval net.json offers ${replies[*]}"
    offers 'eval net.json -- '
}

test_choices() {
    offers 'size --modules ' any one
    offers 'size --modules=' any one
    offers 'size --modules=o' one
    offers '--routing o' optimal
    offers 'eval --format j' json
    offers 'size --tradeoff mean' mean-delay
    offers 'erlang b --codec g726' g726-16 g726-24 g726-32
    offers 'erlang b --codec c'
    offers 'size --time-limit '
    offers 'size --nonsense='
    offers 'whatif --set AB.capacity='
    offers 'erlang multirate --class 2:'
    offers 'erlang multirate --class 2:6 --format=c' csv
}

test_lists_of_choices() {
    offers 'whatif --fail-each ' link node srlg member
    offers 'whatif --fail-each link,' link,node link,srlg link,member
    offers 'size --survive=srlg,link,' srlg,link,node srlg,link,member
}

test_files_and_folders() {
    touch t1-prices.json
    offers 'eval ' '<default>'
    offers 'eval --summary t' '<default>'
    offers 'eval net.json -o ' '<default>'
    offers 'eval net.json --output=' '<default>'
    offers 'eval net.json > ' '<default>'
    offers 'eval -- --' '<default>'
    offers 'queue network ' '<default>'
    offers 'batch study.json --out ' '<dirnames>'
    offers 'size --catalogue t1-' t1-pri t1-prices.json '<filenames>'
}

test_only_what_is_before_the_cursor_counts() {
    replies 'size --modules o' 'ther'
    [[ ${replies[*]} == one ]] || fail "offers ${replies[*]}"
}

test_a_missing_program_offers_nothing() {
    NETDIM=./absent offers 'si' 2>stderr
    [[ ! -s stderr ]] || fail "it complains"
}

run_tests
