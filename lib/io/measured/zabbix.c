/* Zabbix's real-time export of trends or history: a JSON object on each line. */
#include "io/measured/samples.h"

#include <stdlib.h>

#include "io/text/json_fields.h"
#include "io/text/json_scan.h"

typedef struct {
    nd_samples *samples;
    nd_source *source;
    nd_names items;
    nd_ints series; /* by item */
} reader;

static nd_status find_series(reader *in, const char *host, const char *item, int *series) {
    char name[512];
    snprintf(name, sizeof name, "%.200s %.300s", host, item);
    const int number = nd_names_add(&in->items, name);
    ND_TRY_MEMORY(number != ND_NONE, in->samples->error);
    if (number == in->series.count) {
        nd_series_label label = {name, name, .arc = ND_NONE, .custom = "b/s"};
        ND_TRY(nd_samples_place_item(in->samples, host, item, &label));
        ND_TRY(nd_samples_open(in->samples, &label, series));
        ND_TRY_MEMORY(ND_PUSH(&in->series, *series), in->samples->error);
    }
    *series = in->series.items[number];
    return ND_OK;
}

static nd_status take_record(void *context, const cJSON *record, nd_error *error) {
    reader *in = context;
    ND_TRY(nd_json_expect(in->source, record, cJSON_Object, "an object", error));
    const cJSON *host = nd_json_find(record, "host");
    const char *device =
        cJSON_GetStringValue(cJSON_IsObject(host) ? nd_json_find(host, "host") : host);
    const char *item = cJSON_GetStringValue(nd_json_find(record, "name"));
    const cJSON *clock = nd_json_find(record, "clock");
    if (device == NULL || item == NULL || clock == NULL || !cJSON_IsNumber(clock)) {
        return ND_FAIL(error, "Zabbix's records need \"host\", \"name\" and \"clock\", as its "
                              "real-time export has; or give a table with those and value_avg");
    }
    int series = ND_NONE;
    ND_TRY(find_series(in, device, item, &series));
    if (series == ND_NONE) {
        return ND_OK;
    }
    const char *of_trend = in->samples->statistic.kind == ND_OF_PEAK ? "max" : "avg";
    const cJSON *value = NULL;
    ND_TRY(nd_json_require(in->source, record, nd_json_find(record, "value") ? "value" : of_trend,
                           &value, error));
    ND_TRY(nd_json_expect(in->source, value, cJSON_Number, "a number", error));
    const nd_instant time = nd_instant_at(clock->valuedouble);
    return nd_samples_add(in->samples, series, &time, value->valuedouble);
}

static nd_status take_records(reader *in) {
    nd_error *error = in->samples->error;
    char letter = '\0';
    ND_TRY(nd_json_peek(in->source, &letter, error));
    while (letter != '\0') {
        ND_TRY(letter == '[' ? nd_json_each(in->source, take_record, in, error)
                             : nd_json_value(in->source, take_record, in, error));
        ND_TRY(nd_json_peek(in->source, &letter, error));
    }
    return ND_OK;
}

nd_status nd_read_zabbix(nd_samples *samples, nd_source *source) {
    reader in = {.samples = samples, .source = source};
    samples->has_ports = true;
    const nd_status status = take_records(&in);
    nd_names_free(&in.items);
    free(in.series.items);
    return status;
}
