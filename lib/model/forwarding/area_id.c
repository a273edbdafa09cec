#include "model/forwarding/area_id.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

bool nd_area_id_parse(const char *text, uint32_t *id) {
    if (*text != '\0' && text[strspn(text, "0123456789")] == '\0') {
        const unsigned long long number = strtoull(text, NULL, 10);
        *id = (uint32_t)number;
        return number <= UINT32_MAX;
    }
    struct in_addr address = {0};
    const bool is_dotted = inet_pton(AF_INET, text, &address) == 1;
    *id = ntohl(address.s_addr);
    return is_dotted;
}
