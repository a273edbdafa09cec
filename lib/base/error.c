#include "base/error.h"

#include <stdarg.h>

void nd_error_set(nd_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void nd_error_place(nd_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    const nd_error cause = *error;
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    nd_error_set(error, "%s: %s", place, cause.message);
}
