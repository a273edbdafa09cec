/* What rrdtool xport writes, as XML or JSON. Its rows are rates a step apart, so their times change
 * no statistic. */
#include "io/measured/samples.h"

#include <stdlib.h>

#include "base/text/words.h"
#include "io/text/json_fields.h"
#include "io/text/xml.h"

typedef struct {
    nd_samples *samples;
    nd_source *source;
    nd_ints series; /* by column */
    int column;
    nd_instant time;
} reader;

static nd_status take_legend(reader *in, const char *legend) {
    int series = ND_NONE;
    ND_TRY(nd_samples_open_legend(in->samples, legend, &(nd_graph){.is_of_rrd = true},
                                  in->series.count + 1, &series));
    return ND_MEMORY_STATUS(ND_PUSH(&in->series, series), in->samples->error);
}

/* ND_NONE for a column of no use, or past the last. */
static int next_series(reader *in) {
    return in->column++ < in->series.count ? in->series.items[in->column - 1] : ND_NONE;
}

static nd_status end_row(reader *in) {
    if (in->column != in->series.count) {
        return ND_FAIL(in->samples->error, "the row has %d values, and the legend before it %d",
                       in->column, in->series.count);
    }
    in->column = 0;
    in->time.mark++;
    return ND_OK;
}

static nd_status start_element(void *context, const nd_xml_element *element, nd_error *error) {
    (void)context;
    return *element->parent != '\0' || nd_is(element->name, "xport")
               ? ND_OK
               : ND_FAIL(error, "this XML is <%.40s>: for loads, give what rrdtool xport writes",
                         element->name);
}

static nd_status end_element(void *context, const nd_xml_element *element, nd_error *error) {
    (void)error;
    reader *in = context;
    if (nd_is(element->parent, "legend")) {
        return take_legend(in, element->text);
    }
    /* --enumds numbers them: v0, v1. */
    if (nd_is(element->parent, "row") && *element->name == 'v') {
        const int series = next_series(in);
        return series == ND_NONE
                   ? ND_OK
                   : nd_samples_add_text(in->samples, series, &in->time, element->text);
    }
    return nd_is(element->name, "row") ? end_row(in) : ND_OK;
}

static reader start(nd_samples *samples, nd_source *source) {
    reader in = {samples, source, .time = nd_instant_at(NAN)};
    in.time.mark = (uint64_t)samples->file_number << 32U;
    samples->has_ports = true;
    return in;
}

nd_status nd_read_rrd_xml(nd_samples *samples, nd_source *source) {
    reader in = start(samples, source);
    const nd_status status = nd_xml_read(source, start_element, end_element, &in, samples->error);
    free(in.series.items);
    return status;
}

static nd_status take_meta(void *context, const cJSON *meta, nd_error *error) {
    reader *in = context;
    const cJSON *legend = cJSON_IsObject(meta) ? nd_json_find(meta, "legend") : NULL;
    for (const cJSON *entry = legend == NULL ? NULL : legend->child; entry; entry = entry->next) {
        ND_TRY(nd_json_expect(in->source, entry, cJSON_String, "a legend", error));
        ND_TRY(take_legend(in, entry->valuestring));
    }
    return ND_OK;
}

static nd_status take_row(void *context, const cJSON *row, nd_error *error) {
    reader *in = context;
    ND_TRY(nd_json_expect(in->source, row, cJSON_Array, "a row of values", error));
    /* --showtime puts the time first, as text. */
    const cJSON *value = cJSON_IsString(row->child) ? row->child->next : row->child;
    for (; value != NULL; value = value->next) {
        const int series = next_series(in);
        ND_TRY(nd_json_expect(in->source, value, cJSON_Number | cJSON_NULL, "a number", error));
        ND_TRY(series == ND_NONE ? ND_OK
                                 : nd_samples_add(in->samples, series, &in->time,
                                                  cJSON_IsNull(value) ? NAN : value->valuedouble));
    }
    return end_row(in);
}

static nd_status take_member(void *context, nd_source *source, const char *key, nd_error *error) {
    return nd_is(key, "data") ? nd_json_each(source, take_row, context, error)
                              : nd_json_value(source, take_meta, context, error);
}

nd_status nd_read_rrd_json(nd_samples *samples, nd_source *source) {
    reader in = start(samples, source);
    const nd_status status = nd_json_document(source, take_member, &in, samples->error);
    free(in.series.items);
    return status;
}
