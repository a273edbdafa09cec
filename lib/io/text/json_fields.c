#include "io/text/json_fields.h"

#include <math.h>
#include <string.h>

#include "base/text/suggest.h"
#include "base/text/words.h"

const cJSON *nd_json_find(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsNull(member) ? NULL : member;
}

nd_status nd_json_require(nd_source *source, const cJSON *object, const char *key,
                          const cJSON **member, nd_error *error) {
    *member = nd_json_find(object, key);
    nd_json_blame(source, *member != NULL ? *member : object);
    return *member != NULL ? ND_OK : ND_FAIL(error, "\"%s\" is missing", key);
}

nd_status nd_json_in_key(const cJSON *value, nd_status status, nd_error *error) {
    if (status != ND_OK && value->string != NULL) {
        nd_error_place(error, "%s", value->string);
    }
    return status;
}

nd_status nd_json_in_item(const char *kind, const cJSON *item, nd_status status, nd_error *error) {
    if (status == ND_OK) {
        return ND_OK;
    }
    const char *id = cJSON_GetStringValue(nd_json_find(item, "id"));
    const char *from = cJSON_GetStringValue(nd_json_find(item, "from"));
    const char *to = cJSON_GetStringValue(nd_json_find(item, "to"));
    if (id != NULL) {
        nd_error_place(error, "%s \"%.100s\"", kind, id);
    } else if (from != NULL && to != NULL) {
        nd_error_place(error, "%s from \"%.100s\" to \"%.100s\"", kind, from, to);
    } else {
        nd_error_place(error, "%s", kind);
    }
    return status;
}

nd_status nd_json_expect(nd_source *source, const cJSON *value, int types, const char *wanted,
                         nd_error *error) {
    nd_json_blame(source, value);
    if ((value->type & types) != 0) {
        return ND_OK;
    }
    return nd_json_in_key(value, ND_FAIL(error, "expected %s", wanted), error);
}

nd_status nd_json_check_key(const char *key, const char *const *known, nd_error *error) {
    if (nd_is_listed(key, known)) {
        return ND_OK;
    }
    nd_suggestion suggestion = {.typed = key};
    for (const char *const *name = known; *name != NULL; name++) {
        nd_suggest(&suggestion, *name);
    }
    nd_error_unknown(error, "key", &suggestion);
    return ND_BAD_INPUT;
}

nd_status nd_json_check_object(nd_source *source, const cJSON *object, const char *const *known,
                               nd_error *error) {
    ND_TRY(nd_json_expect(source, object, cJSON_Object, "an object in { }", error));
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        nd_json_blame(source, member);
        ND_TRY(nd_json_check_key(member->string, known, error));
    }
    nd_json_blame(source, object);
    return ND_OK;
}

nd_status nd_json_id(nd_source *source, const cJSON *value, char room[ND_NUMBER_SIZE],
                     const char **id, nd_error *error) {
    ND_TRY(nd_json_expect(source, value, cJSON_String | cJSON_Number, "a name in quotes", error));
    *id = value->valuestring;
    if (cJSON_IsNumber(value)) {
        /* From here on a double rounds neighbours to one. */
        if (fabs(value->valuedouble) >= 0x1p53) {
            return ND_FAIL(error, "so long a number would lose its last digits: put it in quotes");
        }
        nd_number_write(value->valuedouble, room);
        *id = room;
    }
    return ND_OK;
}

nd_status nd_json_quantity(nd_source *source, const cJSON *value, nd_quantity quantity,
                           double *number, nd_error *error) {
    ND_TRY(nd_json_expect(source, value, cJSON_String | cJSON_Number, "a number", error));
    if (cJSON_IsString(value)) {
        return nd_json_in_key(value, nd_quantity_parse(quantity, value->valuestring, number, error),
                              error);
    }
    *number = value->valuedouble;
    return nd_json_in_key(value, nd_quantity_check(quantity, *number, error), error);
}
