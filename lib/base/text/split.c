#include "base/text/split.h"

#include <string.h>

char *nd_next_part(char **rest, const char *separators) {
    if (*rest == NULL) {
        return NULL;
    }
    char *part = *rest + strspn(*rest, " ");
    char *end = part + strcspn(part, separators);
    *rest = *end == '\0' ? NULL : end + 1;
    while (end > part && end[-1] == ' ') {
        end--;
    }
    *end = '\0';
    return part;
}
