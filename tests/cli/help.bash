# Reading the program's --help.

# The commands, or a command's models.
words_after() {
    "$NETDIM" "$@" --help | awk '/^$/ { listing = 0 }
                                 listing && /^  [^ ]/ { print $1 }
                                 /^(Commands|Models):/ { listing = 1 }'
}
