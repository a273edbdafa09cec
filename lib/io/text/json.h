/* Strict JSON from a source. Outer objects and lists are streamed, and each item within them is
 * handed over as a cJSON tree, so memory does not grow with the file.
 *
 * Refused: a repeated key, a number that overflows, \u0000, deep nesting, text after the end. A
 * failure leaves its line blamed in the source. json_fields.h reads the trees. */
#ifndef ND_IO_TEXT_JSON_H
#define ND_IO_TEXT_JSON_H

#include <cJSON.h>

#include "io/text/source.h"

/* Must take one value from the source, with a function below. `key` is NULL in a list. */
typedef nd_status nd_json_taker(void *context, nd_source *source, const char *key, nd_error *error);

/* Is shown a tree, which is freed when it returns. */
typedef nd_status nd_json_visitor(void *context, const cJSON *value, nd_error *error);

/* Calls `take` for each member of an object, which is all that the source holds. */
nd_status nd_json_document(nd_source *source, nd_json_taker *take, void *context, nd_error *error);

/* Calls `take` for each member of the object, or item of the list, that comes next. */
nd_status nd_json_object(nd_source *source, nd_json_taker *take, void *context, nd_error *error);
nd_status nd_json_list(nd_source *source, nd_json_taker *take, void *context, nd_error *error);

/* Shows the next value, or each item of the list that comes next. */
nd_status nd_json_value(nd_source *source, nd_json_visitor *visit, void *context, nd_error *error);
nd_status nd_json_each(nd_source *source, nd_json_visitor *visit, void *context, nd_error *error);

/* Sets aside the next value, which came before what it refers to, as a source of its own. `held`
 * comes zeroed, and is closed by the caller even after a failure. */
nd_status nd_json_hold(nd_source *source, nd_source *held, nd_error *error);

/* Has `take` read a held value, as if it came next in `source`. */
nd_status nd_json_resume(nd_source *source, nd_source *held, const char *key, nd_json_taker *take,
                         void *context, nd_error *error);

/* Makes a failure name the line of this value, from any of these trees. */
void nd_json_blame(nd_source *source, const cJSON *value);

#endif
