/* The section "srlgs" of a native file, which gives the groups' availabilities. */
#include "io/native/native.h"

#include "model/forwarding/srlg_availability.h"

typedef struct {
    nd_native_reader *items;
    nd_srlg_index index;
} srlg_reader;

static nd_status add_srlg(const srlg_reader *reader, const cJSON *item, nd_error *error) {
    static const char *const keys[] = {"id", "availability", NULL};
    nd_source *source = reader->items->source;
    const cJSON *member = NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    double *availability = NULL;
    ND_TRY(nd_json_check_object(source, item, keys, error));
    ND_TRY(nd_json_require(source, item, "id", &member, error));
    ND_TRY(nd_json_id(source, member, room, &id, error));
    ND_TRY(nd_srlg_availability_place(reader->items->network, &reader->index, id, &availability,
                                      error));
    if (!isnan(*availability)) {
        return ND_FAIL(error, "it is listed twice");
    }
    double value = 0;
    ND_TRY(nd_json_require(source, item, "availability", &member, error));
    ND_TRY(nd_json_quantity(source, member, ND_AVAILABILITY, &value, error));
    return nd_key_set(&ND_SRLG_AVAILABILITY_KEY, availability, value, error);
}

static nd_status read_srlg(void *context, const cJSON *value, nd_error *error) {
    return nd_json_in_item("srlg", value, add_srlg(context, value, error), error);
}

nd_status nd_native_read_srlgs(nd_native_reader *items, nd_source *source, nd_error *error) {
    srlg_reader reader = {.items = items};
    const nd_status status = nd_srlg_index_fill(&reader.index, items->network)
                                 ? nd_json_each(source, read_srlg, &reader, error)
                                 : ND_OUT_OF_MEMORY(error);
    nd_srlg_index_free(&reader.index);
    return status;
}
