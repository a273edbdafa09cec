/* The id of an OSPF area, which is written as a number or as an IPv4 address is. */
#ifndef ND_MODEL_FORWARDING_AREA_ID_H
#define ND_MODEL_FORWARDING_AREA_ID_H

#include <stdbool.h>
#include <stdint.h>

/* False for any other text. */
bool nd_area_id_parse(const char *text, uint32_t *id);

#endif
