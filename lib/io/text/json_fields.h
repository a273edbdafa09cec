/* Reading the trees of json.h. Each function blames the line of the value that it looks at, and
 * starts a failure's message with that value's key. */
#ifndef ND_IO_TEXT_JSON_FIELDS_H
#define ND_IO_TEXT_JSON_FIELDS_H

#include "base/text/number.h"
#include "base/text/quantity.h"
#include "io/text/json.h"

/* The member of that name, in that letter case. NULL if it is absent or null. */
const cJSON *nd_json_find(const cJSON *object, const char *key);

/* The same, where absence is a failure. */
nd_status nd_json_require(nd_source *source, const cJSON *object, const char *key,
                          const cJSON **member, nd_error *error);

/* `types` is a set of cJSON's, such as cJSON_Array; `wanted` says it in words. */
nd_status nd_json_expect(nd_source *source, const cJSON *value, int types, const char *wanted,
                         nd_error *error);

/* Refuses a key that is not in a list that ends with NULL, and suggests the nearest. */
nd_status nd_json_check_key(const char *key, const char *const *known, nd_error *error);

/* Refuses what is not an object with only such keys. */
nd_status nd_json_check_object(nd_source *source, const cJSON *object, const char *const *known,
                               nd_error *error);

/* Text, or a number that stands for its digits, which are then written into `room`. */
nd_status nd_json_id(nd_source *source, const cJSON *value, char room[ND_NUMBER_SIZE],
                     const char **id, nd_error *error);

/* A number in base units, or text with a unit. */
nd_status nd_json_quantity(nd_source *source, const cJSON *value, nd_quantity quantity,
                           double *number, nd_error *error);

/* Passes on `status`. Before a failure's message it puts the value's key, if it has one. */
nd_status nd_json_in_key(const cJSON *value, nd_status status, nd_error *error);

/* The same, with the kind of item and its "id": link "AB". */
nd_status nd_json_in_item(const char *kind, const cJSON *item, nd_status status, nd_error *error);

#endif
