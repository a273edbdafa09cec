#!/bin/sh
# embed.sh SOURCE_DIR data/FILE...: prints the C source of the table in lib/base/data.h.
set -eu
cd "$1"
shift

echo '/* Made by data/embed.sh. Do not edit. */'
echo '#include "base/data.h"'
number=0
for file in "$@"; do
    number=$((number + 1))
    # Bytes, since a compiler need not take a string of more than 4095.
    bytes=$(od -An -v -tx1 "$file")
    echo "static const unsigned char FILE_${number}[] = {"
    echo "$bytes" | sed 's/[0-9a-f][0-9a-f]/0x&,/g'
    echo '0};'
done

echo 'const nd_data_file ND_DATA_FILES[] = {'
number=0
for file in "$@"; do
    number=$((number + 1))
    echo "    {\"${file#data/}\", (const char *)FILE_$number, (int)sizeof FILE_$number - 1},"
done
echo '    {0}};'
