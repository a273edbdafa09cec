#include "io/export/convert.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/export/losses.h"
#include "io/export/tunnels.h"
#include "io/native/native.h"
#include "model/forwarding/lans.h"

const char *const ND_FILE_FORMAT_NAMES[] = {"json",        "csv", "graphml", "sndlib-xml",
                                            "sndlib-text", "dot", NULL};

static const struct {
    const nd_exporter *exporter;
    const char *extensions[3];
} FORMATS[] = {
    [ND_TO_JSON] = {NULL, {".json"}},
    [ND_TO_CSV] = {&ND_CSV_EXPORTER, {".csv"}},
    [ND_TO_GRAPHML] = {&ND_GRAPHML_EXPORTER, {".graphml"}},
    [ND_TO_SNDLIB_XML] = {&ND_SNDLIB_XML_EXPORTER, {".xml"}},
    [ND_TO_SNDLIB_TEXT] = {&ND_SNDLIB_TEXT_EXPORTER, {".txt"}},
    [ND_TO_DOT] = {&ND_DOT_EXPORTER, {".dot", ".gv"}},
};

static const char *const KIND_NAMES[] = {"nodes", "links", "flows"};

/* From the last dot of the file's name, or the end of the path. */
static const char *extension_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? dot : path + strlen(path);
}

bool nd_file_format_of(const char *path, nd_file_format *format) {
    for (int at = 0; at < ND_COUNT_OF(FORMATS); at++) {
        for (const char *const *known = FORMATS[at].extensions; *known != NULL; known++) {
            if (strcasecmp(extension_of(path), *known) == 0) {
                *format = (nd_file_format)at;
                return true;
            }
        }
    }
    return false;
}

/* Nothing can be put beside a stream. */
static bool is_stream(const char *path) {
    struct stat found;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &found) == 0 && !S_ISREG(found.st_mode));
}

nd_status nd_conversion_plan(nd_file_format format, const char *path, nd_pool *pool,
                             nd_conversion *conversion, nd_error *error) {
    *conversion = (nd_conversion){.format = format, .path = path};
    if (format == ND_TO_CSV && !is_stream(path)) {
        const int stem = (int)(extension_of(path) - path);
        conversion->side_paths[ND_NODE_ITEMS] = nd_pool_format(pool, "%.*s-nodes.csv", stem, path);
        conversion->side_paths[ND_FLOW_ITEMS] = nd_pool_format(pool, "%.*s-flows.csv", stem, path);
        conversion->tunnels_path = nd_pool_format(pool, "%.*s-tunnels.csv", stem, path);
    }
    return ND_MEMORY_STATUS(!pool->failed, error);
}

typedef struct {
    const nd_exporter *exporter;
    nd_export *export;
    nd_item_kind kind;
} file_job;

/* A failed write sticks in the stream, where nd_write_file finds it. */
static nd_status write_one(const void *context, FILE *stream, nd_error *error) {
    const file_job *job = context;
    nd_sink sink = {.stream = stream};
    job->exporter->write(job->export, job->kind, &sink);
    nd_sink_drain(&sink);
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        ND_TRY_MEMORY(!job->export->items[kind].failed, error);
    }
    return ND_OK;
}

/* So that a set of files is not left part old and part new for a cause that can be foreseen. */
static nd_status check_replaceable(const char *path, nd_error *error) {
    struct stat found;
    if (path != NULL && stat(path, &found) == 0 &&
        (!S_ISREG(found.st_mode) || access(path, W_OK) != 0)) {
        return ND_FAIL(error, "cannot replace %s: move it, or save under another name", path);
    }
    return ND_OK;
}

/* Without the file that the user named, one beside it is not of an earlier conversion. */
static nd_status check_not_foreign(const char *path, const char *named, nd_error *error) {
    if (path != NULL && access(path, F_OK) == 0 && access(named, F_OK) != 0) {
        return ND_FAIL(error, "saving %s would replace %s too: move it, or save under another name",
                       named, path);
    }
    return ND_OK;
}

static nd_status write_files(nd_export *export, const nd_conversion *conversion, nd_error *error) {
    file_job job = {FORMATS[conversion->format].exporter, export, ND_LINK_ITEMS};
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        ND_TRY(check_replaceable(conversion->side_paths[kind], error));
        ND_TRY(check_not_foreign(conversion->side_paths[kind], conversion->path, error));
    }
    ND_TRY(check_replaceable(conversion->tunnels_path, error));
    ND_TRY(check_not_foreign(conversion->tunnels_path, conversion->path, error));
    ND_TRY(nd_write_file(conversion->path, write_one, &job, error));
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        if (conversion->side_paths[kind] != NULL) {
            job.kind = (nd_item_kind)kind;
            ND_TRY(nd_write_file(conversion->side_paths[kind], write_one, &job, error));
        }
    }
    return conversion->tunnels_path == NULL
               ? ND_OK
               : nd_write_file(conversion->tunnels_path, nd_write_tunnel_list, export->network,
                               error);
}

static nd_status export_renamed(const nd_network *network, const nd_network *original,
                                const nd_conversion *conversion, nd_result *result,
                                nd_error *error) {
    const nd_exporter *exporter = FORMATS[conversion->format].exporter;
    const nd_matrix *own = &network->matrices.items[0];
    const bool is_calls = nd_matrix_has(own, ND_CALLS) && !nd_matrix_has(own, ND_PACKETS);
    nd_export export = {.network = network,
                        .traffic = is_calls ? ND_CALLS : ND_PACKETS,
                        .has_tunnels = conversion->tunnels_path != NULL};
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        nd_fields_open(&export.items[kind], network, (nd_item_kind)kind);
        export.has_kind[kind] = conversion->format == ND_TO_CSV
                                    ? kind == ND_LINK_ITEMS || conversion->side_paths[kind] != NULL
                                    : kind != ND_FLOW_ITEMS || exporter->holds_flows;
    }
    nd_report_losses(exporter, &export, original, result);
    nd_status status = write_files(&export, conversion, error);
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        const nd_status closed = nd_fields_close(&export.items[kind], error);
        status = closed != ND_OK ? closed : status;
    }
    return status;
}

static nd_status write_network(const nd_network *network, const nd_conversion *conversion,
                               nd_result *result, nd_error *error) {
    const nd_exporter *exporter = FORMATS[conversion->format].exporter;
    if (exporter == NULL) {
        nd_report_no_losses(result);
        return nd_network_save(network, conversion->path, error);
    }
    ND_TRY(nd_check_amounts(network, &network->matrices.items[0], error));
    nd_renamed renamed = {0};
    nd_status status = nd_rename_for(exporter, network, &renamed, result, error);
    if (status == ND_OK) {
        status = export_renamed(&renamed.network, network, conversion, result, error);
    }
    nd_renamed_free(&renamed);
    return status;
}

static void add_file(nd_table *files, const char *path, const char *content) {
    nd_table_add_row(files, 0);
    nd_row_text(files, 0, path);
    nd_row_text(files, 1, content);
}

static void list_files(const nd_conversion *conversion, nd_result *result) {
    static const nd_column COLUMNS[] = {ND_TEXT_COLUMN("path", "path"),
                                        ND_TEXT_COLUMN("content", "content")};
    nd_table *files = nd_result_add_table(result, "files", COLUMNS, ND_COUNT_OF(COLUMNS));
    add_file(files, conversion->path, conversion->format == ND_TO_CSV ? "links" : "network");
    for (int kind = 0; kind < ND_ITEM_KINDS; kind++) {
        if (conversion->side_paths[kind] != NULL) {
            add_file(files, conversion->side_paths[kind], KIND_NAMES[kind]);
        }
    }
    if (conversion->tunnels_path != NULL) {
        add_file(files, conversion->tunnels_path, "tunnels");
    }
}

static void summarize(const nd_network *network, const nd_conversion *conversion, bool is_complete,
                      nd_result *result) {
    nd_result_verdict(result, "Saved %s, %s.", conversion->path,
                      is_complete ? "with nothing lost" : "but for what the warnings name");
    nd_summary_text(result, "format", "format", ND_FILE_FORMAT_NAMES[conversion->format]);
    nd_summary_number(result, "nodes", "nodes", ND_COUNT, nd_count_nodes(network, ND_ROUTER));
    if (nd_count_nodes(network, ND_LAN) > 0) {
        nd_summary_number(result, "lans", "LANs", ND_COUNT, nd_count_nodes(network, ND_LAN));
    }
    nd_summary_number(result, "links", "links", ND_COUNT, network->links.count);
    nd_summary_number(result, "flows", "flows", ND_COUNT, network->matrices.items[0].flows.count);
    nd_summary_flag(result, "complete", NULL, is_complete);
    nd_notes_append(&result->assumptions, &network->assumptions);
    nd_notes_append(&result->warnings, &network->warnings);
}

nd_status nd_convert(const nd_network *network, const nd_conversion *conversion, nd_result **result,
                     nd_error *error) {
    nd_result *built = nd_result_new("convert");
    nd_status status = ND_OK;
    if (built != NULL) {
        list_files(conversion, built);
        status = write_network(network, conversion, built, error);
        summarize(network, conversion, nd_names_count(&built->warnings.lines) == 0, built);
    }
    return nd_result_finish(built, status, result, error);
}
