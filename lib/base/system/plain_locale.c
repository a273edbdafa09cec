#include "base/system/plain_locale.h"

nd_status nd_plain_locale_enter(locale_t *callers, nd_error *error) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0) {
        return ND_OUT_OF_MEMORY(error);
    }
    *callers = uselocale(plain);
    return ND_OK;
}

void nd_plain_locale_leave(locale_t callers) {
    freelocale(uselocale(callers));
}
