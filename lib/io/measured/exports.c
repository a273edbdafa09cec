/* The files of --loads: telling their formats apart, and handing each to its reader. */
#include "io/measured/samples.h"

#include <string.h>

#include "io/folders.h"
#include "io/table/choices.h"
#include "io/workbook/workbook.h"

static nd_status read_table(nd_samples *samples, nd_source *source) {
    nd_table_reader table;
    bool is_known = false;
    nd_status status = nd_table_open(&table, source, samples->options->decimal, samples->error);
    if (status == ND_OK) {
        nd_table_choose(&table, samples->options->choices, nd_is_sample_key, NULL);
        status = nd_read_sample_table(samples, &table, &is_known);
    }
    if (status == ND_OK && !is_known) {
        status = nd_read_plain_loads(samples, &table);
    }
    nd_table_close(&table);
    return status;
}

static nd_status read_source(nd_samples *samples, nd_source *source) {
    const char *head = nd_source_text(source) + strspn(nd_source_text(source), " \t\r\n");
    if (source->sheet != NULL || strchr("<{[", *head) == NULL || *head == '\0') {
        return read_table(samples, source);
    }
    if (*head == '<') {
        return nd_read_rrd_xml(samples, source);
    }
    if (strstr(head, "\"itemid\"") != NULL) {
        return nd_read_zabbix(samples, source);
    }
    if (strstr(head, "\"metric\"") != NULL || strstr(head, "\"resultType\"") != NULL ||
        strstr(head, "\"errorType\"") != NULL) {
        return nd_read_prometheus(samples, source);
    }
    return strstr(head, "legend") != NULL
               ? nd_read_rrd_json(samples, source)
               : ND_FAIL(samples->error, "this JSON is not from Prometheus, rrdtool xport or "
                                         "Zabbix: see netdim-monitoring(7), or give a table");
}

static nd_status read_file(nd_samples *samples, const char *path) {
    const nd_table_input input = {.limit_factor = samples->options->limit_factor,
                                  .warnings = &samples->network->warnings};
    nd_source source;
    nd_status status = nd_source_open_table(&source, path, input, samples->error);
    if (status == ND_OK) {
        samples->file = nd_pool_format(&samples->pool, "%s", source.name);
        samples->path = path;
        samples->file_number++;
        status = samples->file == NULL ? ND_OUT_OF_MEMORY(samples->error)
                                       : read_source(samples, &source);
    }
    return nd_source_finish(&source, status, samples->error);
}

static nd_status read_files(nd_samples *samples, const nd_paths *files, nd_measured *measured) {
    const char *statistic = samples->options->statistic;
    ND_TRY(nd_statistic_parse(statistic == NULL ? "p95" : statistic, &samples->statistic,
                              samples->error));
    ND_TRY(nd_check_load_unit(samples->given->unit, samples->error));
    for (int at = 0; at < files->count; at++) {
        ND_TRY(read_file(samples, files->items[at]));
    }
    return nd_samples_finish(samples, measured);
}

nd_status nd_read_loads(const nd_load_options *given, const nd_read_options *options,
                        nd_network *network, nd_measured *measured, nd_error *error) {
    nd_samples samples = {options, given, network, error, .matcher = {.network = network}};
    nd_paths files = {0};
    nd_status status =
        nd_paths_list(&files, given->paths, given->path_count, "loads", &network->warnings, error);
    if (status == ND_OK) {
        status = read_files(&samples, &files, measured);
    }
    nd_paths_free(&files);
    nd_samples_free(&samples);
    return status;
}
