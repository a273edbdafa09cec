/* Numbers and messages read the same whatever locale the caller has chosen. */
#ifndef ND_BASE_SYSTEM_PLAIN_LOCALE_H
#define ND_BASE_SYSTEM_PLAIN_LOCALE_H

#include <locale.h>

#include "base/error.h"

/* Puts this thread, and the workers that it starts, in the C locale until it leaves. */
nd_status nd_plain_locale_enter(locale_t *callers, nd_error *error);
void nd_plain_locale_leave(locale_t callers);

#endif
