#include "io/time/scan.h"

#include <ctype.h>
#include <strings.h>

#include "base/array.h"

int nd_letters_at(const char *text) {
    int count = 0;
    while (isalpha((unsigned char)text[count])) {
        count++;
    }
    return count;
}

const char *nd_skip_spaces(const char *text) {
    for (;;) {
        if (*text == ' ') {
            text++;
        } else if (text[0] == '\xc2' && text[1] == '\xa0') {
            text += 2;
        } else if (text[0] == '\xe2' && text[1] == '\x80' && text[2] == '\xaf') {
            text += 3;
        } else {
            return text;
        }
    }
}

int nd_find_word(const char *const *words, int count, const char *text, int length) {
    for (int at = 0; at < count; at++) {
        if (strncasecmp(words[at], text, (size_t)length) == 0 &&
            (length >= 3 || words[at][length] == '\0')) {
            return at;
        }
    }
    return ND_NONE;
}
