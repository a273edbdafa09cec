#include "io/native/stations.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/suggest.h"
#include "base/text/time_span.h"
#include "io/native/native.h"
#include "io/text/json_fields.h"

typedef struct {
    nd_source source;
    nd_stations *network;
    nd_notes *assumptions;
    const char *key; /* of the member being read */
    bool has_version;
    nd_names targets;    /* until all stations are known, a route's `to` is a number in this */
    nd_ints route_lines; /* by route */
} reader;

/* Leaves `number` as it is if the key is absent. */
static nd_status read_optional(reader *file, const cJSON *item, const char *key,
                               nd_quantity quantity, double *number, nd_error *error) {
    const cJSON *member = nd_json_find(item, key);
    return member == NULL ? ND_OK
                          : nd_json_quantity(&file->source, member, quantity, number, error);
}

static nd_status read_positive(reader *file, const cJSON *value, nd_quantity quantity,
                               double *number, nd_error *error) {
    ND_TRY(nd_json_quantity(&file->source, value, quantity, number, error));
    return *number > 0 ? ND_OK : nd_json_in_key(value, ND_FAIL(error, "it must be above 0"), error);
}

static nd_status check_text(reader *file, const cJSON *value, nd_error *error) {
    return value == NULL ? ND_OK
                         : nd_json_expect(&file->source, value, cJSON_String, "text", error);
}

static nd_status read_service(reader *file, const cJSON *item, nd_station *station,
                              nd_error *error) {
    const cJSON *rate = nd_json_find(item, "service_rate");
    const cJSON *time = nd_json_find(item, "service_time");
    const cJSON *servers = nd_json_find(item, "servers");
    if ((rate == NULL) == (time == NULL)) {
        nd_json_blame(&file->source, item);
        return ND_FAIL(error, "give one of \"service_rate\" and \"service_time\"");
    }
    if (time != NULL) {
        ND_TRY(read_positive(file, time, ND_TIME, &station->service_s, error));
        if (cJSON_IsString(time)) {
            nd_time_span_note(file->assumptions, time->string, time->valuestring, 1);
        }
    } else {
        double per_s = 0;
        ND_TRY(read_positive(file, rate, ND_FREQUENCY, &per_s, error));
        station->service_s = 1 / per_s;
    }
    if (servers != NULL && cJSON_IsString(servers) && strcmp(servers->valuestring, "inf") == 0) {
        station->servers = INFINITY;
    } else if (servers != NULL) {
        ND_TRY(read_positive(file, servers, ND_COUNT, &station->servers, error));
    }
    return read_optional(file, item, "service_cv2", ND_NUMBER, &station->service_cv2, error);
}

static nd_status read_routes(reader *file, const cJSON *next, nd_error *error) {
    ND_TRY(nd_json_expect(&file->source, next, cJSON_Object,
                          "an object of station ids and probabilities", error));
    double total = 0;
    for (const cJSON *member = next->child; member != NULL; member = member->next) {
        nd_station_route route = {.from = file->network->stations.count};
        ND_TRY(nd_json_quantity(&file->source, member, ND_RATIO, &route.share, error));
        route.to = nd_names_add(&file->targets, member->string);
        ND_TRY_MEMORY(route.to != ND_NONE && ND_PUSH(&file->network->routes, route) &&
                          ND_PUSH(&file->route_lines, file->source.blamed_line),
                      error);
        total += route.share;
    }
    if (nd_exceeds(total, 1)) {
        nd_json_blame(&file->source, next);
        return ND_FAIL(error, "next: the probabilities add up to %.10g, which is more than 1",
                       total);
    }
    return ND_OK;
}

static nd_status read_id(reader *file, const cJSON *item, nd_error *error) {
    nd_stations *network = file->network;
    const cJSON *member = NULL;
    char room[ND_NUMBER_SIZE];
    const char *id = NULL;
    ND_TRY(nd_json_require(&file->source, item, "id", &member, error));
    ND_TRY(nd_json_id(&file->source, member, room, &id, error));
    const int number = nd_names_add(&network->ids, id);
    ND_TRY_MEMORY(number != ND_NONE, error);
    if (number < network->stations.count) {
        return ND_FAIL(error, "line %d has this id too: give each station its own",
                       network->stations.items[number].line);
    }
    return ND_OK;
}

static nd_status read_station(reader *file, const cJSON *item, nd_error *error) {
    static const char *const keys[] = {
        "id",           "arrival_rate", "arrival_cv2", "service_rate",
        "service_time", "service_cv2",  "servers",     "next",
        "name",         "note",         NULL};
    ND_TRY(nd_json_check_object(&file->source, item, keys, error));
    nd_json_blame(&file->source, item);
    nd_station station = {
        .arrival_cv2 = 1, .service_cv2 = 1, .servers = 1, .line = file->source.blamed_line};
    ND_TRY(read_id(file, item, error));
    ND_TRY(check_text(file, nd_json_find(item, "name"), error));
    ND_TRY(check_text(file, nd_json_find(item, "note"), error));
    ND_TRY(read_optional(file, item, "arrival_rate", ND_FREQUENCY, &station.arrival_per_s, error));
    ND_TRY(read_optional(file, item, "arrival_cv2", ND_NUMBER, &station.arrival_cv2, error));
    if (nd_json_find(item, "arrival_cv2") != NULL && nd_json_find(item, "arrival_rate") == NULL) {
        return ND_FAIL(error, "\"arrival_cv2\" describes arrivals from outside: give their "
                              "\"arrival_rate\"");
    }
    ND_TRY(read_service(file, item, &station, error));
    const cJSON *next = nd_json_find(item, "next");
    if (next != NULL) {
        ND_TRY(read_routes(file, next, error));
    }
    return ND_MEMORY_STATUS(ND_PUSH(&file->network->stations, station), error);
}

static nd_status visit_station(void *context, const cJSON *item, nd_error *error) {
    reader *file = context;
    if (file->network->stations.count == ND_MOST_STATIONS) {
        nd_json_blame(&file->source, item);
        return ND_FAIL(error, "more than %d stations, which is the limit", ND_MOST_STATIONS);
    }
    return nd_json_in_item("station", item, read_station(file, item, error), error);
}

static nd_status visit_member(void *context, const cJSON *value, nd_error *error) {
    reader *file = context;
    if (strcmp(file->key, "netdim") == 0) {
        file->has_version = cJSON_IsNumber(value) && value->valuedouble == ND_NATIVE_VERSION;
        return ND_OK;
    }
    if (cJSON_IsNull(value)) {
        return ND_OK;
    }
    const nd_status status =
        strcmp(file->key, "population") == 0
            ? read_positive(file, value, ND_COUNT, &file->network->population, error)
            : check_text(file, value, error);
    if (status != ND_OK) {
        nd_error_place(error, "%s", file->key);
    }
    return status;
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    static const char *const keys[] = {"netdim", "stations", "population", "name",
                                       "note",   "$schema",  NULL};
    reader *file = context;
    ND_TRY(nd_json_check_key(key, keys, error));
    file->key = key;
    return strcmp(key, "stations") == 0 ? nd_json_each(source, visit_station, file, error)
                                        : nd_json_value(source, visit_member, file, error);
}

static nd_status resolve_routes(reader *file, nd_error *error) {
    for (int at = 0; at < file->route_lines.count; at++) {
        nd_station_route *route = &file->network->routes.items[at];
        file->source.blamed_line = file->route_lines.items[at];
        ND_TRY(nd_names_require(&file->network->ids, "station", nd_name(&file->targets, route->to),
                                &route->to, error));
    }
    return ND_OK;
}

static nd_status check_closed(reader *file, nd_error *error) {
    const nd_stations *network = file->network;
    int route = 0;
    for (int at = 0; at < network->stations.count; at++) {
        double total = 0;
        for (; route < network->routes.count && network->routes.items[route].from == at; route++) {
            total += network->routes.items[route].share;
        }
        file->source.blamed_line = network->stations.items[at].line;
        if (network->stations.items[at].arrival_per_s > 0) {
            return ND_FAIL(error,
                           "station \"%s\": a closed network has no arrivals: leave out "
                           "\"arrival_rate\" or \"population\"",
                           nd_name(&network->ids, at));
        }
        if (nd_exceeds(1, total)) {
            return ND_FAIL(error,
                           "station \"%s\": nobody leaves a closed network, so \"next\" must add "
                           "up to 1, not %.10g",
                           nd_name(&network->ids, at), total);
        }
    }
    return ND_OK;
}

static nd_status check_open(reader *file, nd_error *error) {
    for (int at = 0; at < file->network->stations.count; at++) {
        if (file->network->stations.items[at].arrival_per_s > 0) {
            return ND_OK;
        }
    }
    file->source.blamed_line = 0;
    return ND_FAIL(error, "there are no customers: give a station an \"arrival_rate\", or the "
                          "network a \"population\"");
}

static nd_status read_file(reader *file, const char *path, double limit_factor, nd_error *error) {
    ND_TRY(nd_source_open(&file->source, path, error));
    file->source.limit_factor = limit_factor;
    ND_TRY(nd_json_document(&file->source, take_member, file, error));
    file->source.blamed_line = 0;
    if (!file->has_version || file->network->stations.count == 0) {
        return ND_FAIL(error,
                       "a network of queues needs the keys \"netdim\": %d and \"stations\", "
                       "with at least one",
                       ND_NATIVE_VERSION);
    }
    ND_TRY(resolve_routes(file, error));
    return file->network->population > 0 ? check_closed(file, error) : check_open(file, error);
}

nd_status nd_stations_read(const char *path, double limit_factor, nd_stations *network,
                           nd_notes *assumptions, nd_error *error) {
    reader file = {.network = network, .assumptions = assumptions};
    const nd_status status =
        nd_source_finish(&file.source, read_file(&file, path, limit_factor, error), error);
    nd_names_free(&file.targets);
    free(file.route_lines.items);
    return status;
}
