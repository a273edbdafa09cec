#include "base/text/words.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

bool nd_mentions(const char *text, const char *word) {
    while (*text != '\0' && strncasecmp(text, word, strlen(word)) != 0) {
        text++;
    }
    return *text != '\0';
}

bool nd_is_listed(const char *word, const char *const *words) {
    while (*words != NULL && strcmp(*words, word) != 0) {
        words++;
    }
    return *words != NULL;
}

void nd_join(char *text, size_t size, const char *joint, const char *format, ...) {
    size_t used = strlen(text);
    assert(used < size);
    snprintf(text + used, size - used, "%s", used > 0 ? joint : "");
    used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}
