/* The answer to a range or instant query of Prometheus's HTTP API. */
#include "io/measured/samples.h"

#include "base/text/digits.h"
#include "base/text/words.h"
#include "io/text/json_fields.h"

/* Exporters differ. node_exporter's "device" is an interface. */
static const char *const DEVICE_LABELS[] = {"hostname", "host",   "sysName",    "router",
                                            "node",     "source", "agent_host", "instance",
                                            "target",   "device"};
static const char *const INTERFACE_LABELS[] = {"ifName", "ifDescr", "interface", "interface_name",
                                               "port",   "name",    "device"};

typedef struct {
    nd_samples *samples;
    nd_source *source;
} reader;

static const char *label_of(const cJSON *metric, const char *name) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(metric, name));
    return text == NULL ? "" : text;
}

/* Without the port of r1:9116 or [2001:db8::1]:9116. */
static void host_of(const char *instance, char *host, size_t size) {
    const char *colon = strchr(instance, ':');
    const bool has_port = colon != NULL && colon[1 + nd_digits_at(colon + 1)] == '\0';
    const bool is_bracketed = *instance == '[';
    snprintf(host, size, "%.*s", (int)strcspn(instance + is_bracketed, has_port ? ":" : "]"),
             instance + is_bracketed);
}

/* Tries each label that may be a device with each that may be an interface. */
static nd_status find_arc(nd_samples *samples, const cJSON *metric, int *arc, char *name,
                          size_t size) {
    *arc = ND_NONE;
    for (int one = 0; one < ND_COUNT_OF(DEVICE_LABELS) && *arc < 0; one++) {
        char host[256];
        host_of(label_of(metric, DEVICE_LABELS[one]), host, sizeof host);
        for (int other = 0; other < ND_COUNT_OF(INTERFACE_LABELS) && *arc < 0; other++) {
            const char *interface = label_of(metric, INTERFACE_LABELS[other]);
            if (*host != '\0' && *interface != '\0') {
                const nd_link_clues clues = {.ends = {{host, interface, NULL}}};
                ND_TRY(nd_match_arc(&samples->matcher, &clues, arc, samples->error));
                if (*arc >= 0 || *name == '\0') {
                    snprintf(name, size, "%.100s %.100s", host, interface);
                }
            }
        }
    }
    return ND_OK;
}

static nd_status open_series(nd_samples *samples, const cJSON *metric, int *series) {
    char key[1000] = "";
    char name[256] = "";
    for (const cJSON *label = metric->child; label != NULL; label = label->next) {
        nd_join(key, sizeof key, ",", "%s=%s", label->string,
                cJSON_IsString(label) ? label->valuestring : "");
    }
    nd_series_label label = {key, .meaning = nd_meaning_of(label_of(metric, "__name__"))};
    nd_meaning_add(&label.meaning, nd_meaning_of(label_of(metric, "direction")));
    /* A query may return any metric, such as ifMtu. */
    label.meaning.is_other |=
        *label_of(metric, "__name__") != '\0' && label.meaning.way == ND_NO_WAY &&
        label.meaning.scale == ND_UNSTATED && label.meaning.unknown_words > 0 &&
        strchr(label_of(metric, "__name__"), ':') == NULL;
    ND_TRY(find_arc(samples, metric, &label.arc, name, sizeof name));
    label.name = *name != '\0' ? name : key;
    return nd_samples_open(samples, &label, series);
}

static nd_status take_sample(const reader *in, int series, const cJSON *pair) {
    const cJSON *time = cJSON_IsArray(pair) ? pair->child : NULL;
    nd_json_blame(in->source, pair);
    if (time == NULL || !cJSON_IsNumber(time) || !cJSON_IsString(time->next)) {
        return ND_FAIL(in->samples->error, "expected a sample such as [1772442000, \"1250\"]");
    }
    const nd_instant instant = nd_instant_at(time->valuedouble);
    return nd_samples_add_text(in->samples, series, &instant, time->next->valuestring);
}

static nd_status take_series(void *context, const cJSON *item, nd_error *error) {
    const reader *in = context;
    const cJSON *metric = NULL;
    const cJSON *values = NULL;
    int series = ND_NONE;
    ND_TRY(nd_json_expect(in->source, item, cJSON_Object, "a series with labels", error));
    ND_TRY(nd_json_require(in->source, item, "metric", &metric, error));
    ND_TRY(nd_json_expect(in->source, metric, cJSON_Object, "labels", error));
    ND_TRY(open_series(in->samples, metric, &series));
    if (series == ND_NONE) {
        return ND_OK;
    }
    if (nd_json_find(item, "value") != NULL) {
        return take_sample(in, series, nd_json_find(item, "value"));
    }
    ND_TRY(nd_json_require(in->source, item, "values", &values, error));
    ND_TRY(nd_json_expect(in->source, values, cJSON_Array, "a list of samples", error));
    for (const cJSON *pair = values->child; pair != NULL; pair = pair->next) {
        ND_TRY(take_sample(in, series, pair));
    }
    return ND_OK;
}

static nd_status take_remark(void *context, const cJSON *value, nd_error *error) {
    (void)error;
    const reader *in = context;
    const char *text = cJSON_GetStringValue(cJSON_IsArray(value) ? value->child : value);
    nd_notes_add_if(&in->samples->network->warnings, text != NULL, "%s: Prometheus warns: %.200s",
                    in->source->name, text == NULL ? "" : text);
    return ND_OK;
}

static nd_status take_failure(void *context, const cJSON *value, nd_error *error) {
    (void)context;
    return ND_FAIL(error, "the query failed, and Prometheus says: %.200s",
                   cJSON_IsString(value) ? value->valuestring : "");
}

static nd_status pass(void *context, const cJSON *value, nd_error *error) {
    (void)context, (void)value, (void)error;
    return ND_OK;
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    if (nd_is(key, "result")) {
        return nd_json_each(source, take_series, context, error);
    }
    nd_json_visitor *visit = nd_is(key, "warnings") ? take_remark : pass;
    return nd_json_value(source, nd_is(key, "error") ? take_failure : visit, context, error);
}

static nd_status take_outer(void *context, nd_source *source, const char *key, nd_error *error) {
    return nd_is(key, "data") ? nd_json_object(source, take_member, context, error)
                              : take_member(context, source, key, error);
}

nd_status nd_read_prometheus(nd_samples *samples, nd_source *source) {
    reader in = {samples, source};
    samples->has_ports = true;
    return *nd_source_text(source) == '['
               ? nd_json_each(source, take_series, &in, samples->error)
               : nd_json_document(source, take_outer, &in, samples->error);
}
