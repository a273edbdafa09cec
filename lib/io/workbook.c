/* The parts of a workbook (ECMA-376, part 1): its list of sheets, shared strings and styles. */
#include "io/workbook.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>

#include "base/pool.h"
#include "io/sheet.h"
#include "io/xml.h"

struct nd_workbook {
    const char *file_name;
    nd_chars packed;
    zip_t *archive;
    nd_names sheets;
    nd_ints sheet_relations;  /* by sheet, in `relations` */
    nd_names relations;       /* their ids */
    nd_ints relation_targets; /* by relation, in `targets` */
    nd_names targets;
    nd_names format_ids; /* of the number formats that the workbook defines */
    ND_ARRAY(nd_cell_format) formats;
    nd_sheet_context shared;
    nd_pool pool;
};

typedef struct {
    zip_file_t *file;
    double packed_size, unpacked_size;
} member;

/* libzip reports some failed allocations as damage. Clear errno before the call that may fail. */
#define FAIL_ZIP(error, ...)                                                                       \
    (errno == ENOMEM ? ND_OUT_OF_MEMORY(error) : ND_FAIL(error, __VA_ARGS__))

static nd_status read_member(void *state, char *buffer, size_t size, size_t *count,
                             nd_error *error) {
    member *open = state;
    errno = 0;
    const zip_int64_t read = zip_fread(open->file, buffer, size);
    if (read < 0) {
        return FAIL_ZIP(error, "the workbook is damaged: %s", zip_file_strerror(open->file));
    }
    *count = (size_t)read;
    open->unpacked_size += (double)read;
    return nd_check_unpacked(open->packed_size, open->unpacked_size, error);
}

static void close_member(void *state) {
    zip_fclose(((member *)state)->file);
}

/* `state` must outlive the source, which is to be closed even after a failure. */
static nd_status open_part(nd_workbook *workbook, const char *name, member *state,
                           nd_source *source, nd_error *error) {
    *source = (nd_source){0};
    errno = 0;
    *state = (member){zip_fopen(workbook->archive, name, ZIP_FL_NOCASE), workbook->packed.count, 0};
    if (state->file == NULL) {
        return FAIL_ZIP(error,
                        "it is a zip archive, but no .xlsx workbook that can be read (%s: %s)",
                        name, zip_strerror(workbook->archive));
    }
    ND_TRY(nd_source_start(source, name, (nd_bytes){read_member, close_member, state}, error));
    return nd_source_more(source, error);
}

static nd_status ignore(void *context, const nd_xml_element *element, nd_error *error) {
    (void)context, (void)element, (void)error;
    return ND_OK;
}

static nd_status read_part(nd_workbook *workbook, const char *name, bool is_needed,
                           nd_xml_visitor *start, nd_xml_visitor *end, nd_error *error) {
    if (!is_needed && zip_name_locate(workbook->archive, name, ZIP_FL_NOCASE) < 0) {
        return ND_OK;
    }
    member state;
    nd_source source;
    nd_status status = open_part(workbook, name, &state, &source, error);
    if (status == ND_OK) {
        status = nd_xml_read(&source, start, end, workbook, error);
    }
    nd_source_close(&source);
    return status;
}

/* Adds a name that is new, and its value. */
static nd_status add_entry(nd_names *names, nd_ints *values, const char *name, int value,
                           nd_error *error) {
    if (nd_names_find(names, name) != ND_NONE) {
        return ND_OK;
    }
    return value != ND_NONE && ND_PUSH(values, value) && nd_names_add(names, name) != ND_NONE
               ? ND_OK
               : ND_OUT_OF_MEMORY(error);
}

static nd_status see_relation(void *context, const nd_xml_element *element, nd_error *error) {
    nd_workbook *workbook = context;
    const char *id = nd_xml_attribute(element, "Id");
    const char *target = nd_xml_attribute(element, "Target");
    return id == NULL || target == NULL
               ? ND_OK
               : add_entry(&workbook->relations, &workbook->relation_targets, id,
                           nd_names_add(&workbook->targets, target), error);
}

static nd_status see_sheet(void *context, const nd_xml_element *element, nd_error *error) {
    nd_workbook *workbook = context;
    const char *epoch = nd_xml_attribute(element, "date1904");
    const char *name = nd_xml_attribute(element, "name");
    const char *id = nd_xml_attribute(element, "id");
    const char *state = nd_xml_attribute(element, "state");
    workbook->shared.counts_from_1904 |= epoch != NULL && (*epoch == '1' || *epoch == 't');
    if (strcmp(element->name, "sheet") != 0 || (state != NULL && strcmp(state, "visible") != 0)) {
        return ND_OK;
    }
    const int relation = id == NULL ? ND_NONE : nd_names_find(&workbook->relations, id);
    return name == NULL || relation == ND_NONE
               ? ND_FAIL(error, "the workbook is damaged: a sheet is missing")
               : add_entry(&workbook->sheets, &workbook->sheet_relations, name, relation, error);
}

static nd_status start_string(void *context, const nd_xml_element *element, nd_error *error) {
    nd_sheet_context *shared = &((nd_workbook *)context)->shared;
    if (strcmp(element->name, "si") != 0) {
        return ND_OK;
    }
    ND_TRY(nd_sheet_append(&shared->strings, "", 1, error)); /* ends the one before */
    return ND_PUSH(&shared->string_starts, shared->strings.count) ? ND_OK : ND_OUT_OF_MEMORY(error);
}

/* Text in several fonts comes in runs; rPh is a guide to pronunciation. */
static nd_status extend_string(void *context, const nd_xml_element *element, nd_error *error) {
    const bool is_text = strcmp(element->name, "t") == 0 && strcmp(element->parent, "rPh") != 0;
    return nd_sheet_append(&((nd_workbook *)context)->shared.strings, element->whole_text,
                           is_text ? strlen(element->whole_text) : 0, error);
}

static nd_status add_format(nd_workbook *workbook, const char *id, const char *code,
                            nd_error *error) {
    if (nd_names_find(&workbook->format_ids, id) != ND_NONE) {
        return ND_OK;
    }
    return ND_PUSH(&workbook->formats, nd_cell_format_of_code(code)) &&
                   nd_names_add(&workbook->format_ids, id) != ND_NONE
               ? ND_OK
               : ND_OUT_OF_MEMORY(error);
}

static nd_cell_format find_format(const nd_workbook *workbook, const char *id) {
    const int own = nd_names_find(&workbook->format_ids, id);
    return own != ND_NONE ? workbook->formats.items[own]
                          : nd_cell_format_built_in(strtol(id, NULL, 10));
}

static nd_status see_style(void *context, const nd_xml_element *element, nd_error *error) {
    nd_workbook *workbook = context;
    const char *id = nd_xml_attribute(element, "numFmtId");
    const char *code = nd_xml_attribute(element, "formatCode");
    if (strcmp(element->parent, "numFmts") == 0 && id != NULL && code != NULL) {
        return add_format(workbook, id, code, error);
    }
    if (strcmp(element->parent, "cellXfs") == 0 &&
        !ND_PUSH(&workbook->shared.styles, find_format(workbook, id == NULL ? "0" : id))) {
        return ND_OUT_OF_MEMORY(error);
    }
    return ND_OK;
}

/* A zip archive is read from its end, so it is held in memory, even from a pipe. */
static nd_status open_archive(nd_workbook *workbook, nd_decoder *decoder, nd_error *error) {
    while (!nd_decoder_ended(decoder)) {
        const char *piece = NULL;
        size_t size = 0;
        ND_TRY(nd_decoder_read_raw(decoder, &piece, &size, error));
        ND_TRY(nd_sheet_append(&workbook->packed, piece, size, error));
    }
    zip_source_t *bytes = zip_source_buffer_create(workbook->packed.items,
                                                   (zip_uint64_t)workbook->packed.count, 0, NULL);
    if (bytes == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    errno = 0;
    workbook->archive = zip_open_from_source(bytes, ZIP_RDONLY, NULL);
    if (workbook->archive == NULL) {
        zip_source_free(bytes);
        return FAIL_ZIP(error, "it is a workbook or zip archive, but damaged or cut short");
    }
    return ND_OK;
}

nd_status nd_source_open_any(nd_source *source, const char *path, nd_workbook **workbook,
                             nd_error *error) {
    *workbook = NULL;
    ND_TRY(nd_source_open_raw(source, path, error));
    if (!nd_decoder_is_zip(source->decoder)) {
        return nd_source_more(source, error);
    }
    nd_workbook *book = *workbook = calloc(1, sizeof **workbook);
    if (book == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    book->file_name = source->name;
    ND_TRY(open_archive(book, source->decoder, error));
    ND_TRY(read_part(book, "xl/_rels/workbook.xml.rels", true, see_relation, ignore, error));
    ND_TRY(read_part(book, "xl/workbook.xml", true, see_sheet, ignore, error));
    ND_TRY(read_part(book, "xl/sharedStrings.xml", false, start_string, extend_string, error));
    return read_part(book, "xl/styles.xml", false, see_style, ignore, error);
}

void nd_workbook_close(nd_workbook *workbook) {
    if (workbook == NULL) {
        return;
    }
    if (workbook->archive != NULL) {
        zip_discard(workbook->archive);
    }
    free(workbook->packed.items);
    free(workbook->sheet_relations.items);
    free(workbook->relation_targets.items);
    free(workbook->formats.items);
    free(workbook->shared.strings.items);
    free(workbook->shared.string_starts.items);
    free(workbook->shared.styles.items);
    nd_names_free(&workbook->sheets);
    nd_names_free(&workbook->relations);
    nd_names_free(&workbook->targets);
    nd_names_free(&workbook->format_ids);
    nd_pool_free(&workbook->pool);
    free(workbook);
}

const nd_names *nd_workbook_sheets(const nd_workbook *workbook) {
    return &workbook->sheets;
}

nd_status nd_workbook_load(nd_workbook *workbook, int sheet, nd_source *source, nd_error *error) {
    const int relation = workbook->sheet_relations.items[sheet];
    const char *target = nd_name(&workbook->targets, workbook->relation_targets.items[relation]);
    const char *part = nd_pool_format(&workbook->pool, "%s%s", *target == '/' ? "" : "xl/",
                                      target + (*target == '/'));
    nd_source_close(source);
    *source = (nd_source){.name = workbook->file_name, .line = 1};
    source->sheet = nd_pool_format(&source->pool, "%s", nd_name(&workbook->sheets, sheet));
    const char *name = nd_pool_format(&source->pool, "%s[%s]", workbook->file_name,
                                      nd_name(&workbook->sheets, sheet));
    if (part == NULL || source->pool.failed) {
        return ND_OUT_OF_MEMORY(error);
    }
    source->name = name;
    member state;
    nd_source xml;
    nd_status status = open_part(workbook, part, &state, &xml, error);
    if (status == ND_OK) {
        status = nd_sheet_to_text(&xml, &workbook->shared, &source->window, error);
    }
    nd_source_close(&xml);
    return status;
}

static nd_status refuse_choice(const nd_workbook *workbook, const char *problem, nd_source *source,
                               nd_error *error) {
    char listed[400] = "";
    for (int sheet = 0; sheet < nd_names_count(&workbook->sheets); sheet++) {
        const size_t used = strlen(listed);
        snprintf(listed + used, sizeof listed - used, "%s%s", sheet == 0 ? "" : ", ",
                 nd_name(&workbook->sheets, sheet));
    }
    source->name = workbook->file_name;
    return ND_FAIL(error, "%s: give --sheet with one of: %s", problem, listed);
}

nd_status nd_workbook_choose(nd_workbook *workbook, const char *name, nd_source *source,
                             nd_error *error) {
    int chosen = ND_NONE;
    int loaded = ND_NONE;
    for (int sheet = 0; sheet < nd_names_count(&workbook->sheets); sheet++) {
        if (name != NULL && strcasecmp(name, nd_name(&workbook->sheets, sheet)) != 0) {
            continue;
        }
        ND_TRY(nd_workbook_load(workbook, loaded = sheet, source, error));
        if (name != NULL || nd_source_text(source)[strspn(nd_source_text(source), "\n")] != '\0') {
            if (chosen != ND_NONE) {
                return refuse_choice(workbook, "it has several sheets", source, error);
            }
            chosen = sheet;
        }
    }
    if (chosen == ND_NONE) {
        return name == NULL
                   ? ND_FAIL(error, "it is empty")
                   : refuse_choice(workbook, "it has no sheet of that name", source, error);
    }
    return loaded == chosen ? ND_OK : nd_workbook_load(workbook, chosen, source, error);
}

nd_status nd_source_open_table(nd_source *source, const char *path, const char *sheet,
                               nd_error *error) {
    nd_workbook *workbook = NULL;
    nd_status status = nd_source_open_any(source, path, &workbook, error);
    if (status == ND_OK && workbook != NULL) {
        status = nd_workbook_choose(workbook, sheet, source, error);
    } else if (status == ND_OK && sheet != NULL) {
        status = ND_FAIL(error, "this is no workbook, so it has no sheets; leave out --sheet");
    }
    nd_workbook_close(workbook);
    return status;
}
