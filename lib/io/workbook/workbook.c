/* The parts of a workbook (ECMA-376, part 1): its list of sheets, shared strings and styles. */
#include "io/workbook/workbook.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>

#include "base/pool.h"
#include "base/text/words.h"
#include "io/text/xml.h"
#include "io/workbook/sheet.h"

enum { MOST_SHEETS = 10000 };

typedef enum { MAIN_PART, STRINGS_PART, STYLES_PART, PART_COUNT } part_kind;

/* How the type of a relationship ends, and where the part lies if none names it. */
static const struct {
    const char *type, *usual_name;
} PARTS[] = {{"/officeDocument", "xl/workbook.xml"},
             {"/sharedStrings", "xl/sharedStrings.xml"},
             {"/styles", "xl/styles.xml"}};

struct nd_workbook {
    const char *file_name;
    nd_chars packed;
    zip_t *archive;
    const char *parts[PART_COUNT];
    const char *folder; /* of the part whose relationships are being read, with its slash */
    nd_names sheets;
    nd_ints sheet_targets;    /* by sheet, in `targets` */
    bool *is_counted;         /* by sheet: its size is in that of the workbook */
    nd_names relations;       /* their ids */
    nd_ints relation_targets; /* by relation, in `targets` */
    nd_names targets;
    nd_chars scratch;
    int hidden_count;
    const char *first_hidden;
    nd_notes sheet_warnings;
    nd_names format_ids; /* of the number formats that the workbook defines */
    ND_ARRAY(nd_cell_format) formats;
    nd_sheet_context shared;
    nd_pool pool;
};

typedef struct {
    zip_file_t *file;
    nd_unpacking sizes;
    nd_sheet_context *shared;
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
    open->sizes.unpacked += (double)read;
    open->shared->sizes.unpacked += (double)read;
    return nd_sheet_check_growth(open->shared, 0, error);
}

static void close_member(void *state) {
    zip_fclose(((member *)state)->file);
}

/* `state` must outlive the source, which is to be closed even after a failure. */
static nd_status open_part(nd_workbook *workbook, const char *name, member *state,
                           nd_source *source, nd_error *error) {
    *source = (nd_source){0};
    errno = 0;
    *state = (member){zip_fopen(workbook->archive, name, ZIP_FL_NOCASE),
                      {workbook->packed.count, 0},
                      &workbook->shared};
    if (state->file == NULL) {
        return FAIL_ZIP(error,
                        "it is a zip archive, but no .xlsx workbook that can be read (%s: %s)",
                        name, zip_strerror(workbook->archive));
    }
    zip_stat_t facts;
    if (zip_stat(workbook->archive, name, ZIP_FL_NOCASE, &facts) == 0 &&
        (double)facts.comp_size < state->sizes.packed) {
        state->sizes.packed = (double)facts.comp_size;
    }
    const nd_bytes bytes = {read_member, close_member, state, &state->sizes};
    ND_TRY(nd_source_start(source, name, bytes, error));
    source->limit_factor = workbook->shared.limit_factor;
    return nd_source_more(source, error);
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
    return ND_MEMORY_STATUS(
        value != ND_NONE && ND_PUSH(values, value) && nd_names_add(names, name) != ND_NONE, error);
}

/* The name in the archive of a relationship's target. NULL if memory runs out. */
static const char *resolve(nd_workbook *workbook, const char *target) {
    const char *folder = *target == '/' ? "" : workbook->folder;
    int kept = (int)strlen(folder);
    for (target += *target == '/'; strncmp(target, "./", 2) == 0 || strncmp(target, "../", 3) == 0;
         target = strchr(target, '/') + 1) {
        if (target[1] == '.' && kept > 0) {
            do {
                kept--;
            } while (kept > 0 && folder[kept - 1] != '/');
        }
    }
    const char *name = nd_pool_format(&workbook->pool, "%.*s%s", kept, folder, target);
    workbook->shared.sizes.unpacked += kept;
    return name;
}

static nd_status see_relation(void *context, const nd_xml_element *element, nd_error *error) {
    nd_workbook *workbook = context;
    const char *id = nd_xml_attribute(element, "Id");
    const char *type = nd_xml_attribute(element, "Type");
    const char *target = nd_xml_attribute(element, "Target");
    if (id == NULL || target == NULL) {
        return ND_OK;
    }
    const char *name = resolve(workbook, target);
    ND_TRY_MEMORY(name != NULL, error);
    const char *ending = type == NULL ? NULL : strrchr(type, '/');
    for (int part = 0; ending != NULL && part < PART_COUNT; part++) {
        workbook->parts[part] =
            strcmp(ending, PARTS[part].type) == 0 ? name : workbook->parts[part];
    }
    ND_TRY(nd_sheet_check_growth(&workbook->shared, 0, error));
    return add_entry(&workbook->relations, &workbook->relation_targets, id,
                     nd_names_add(&workbook->targets, name), error);
}

static nd_status see_sheet(nd_workbook *workbook, const nd_xml_element *element, nd_error *error) {
    const char *name = nd_xml_attribute(element, "name");
    const char *id = nd_xml_attribute(element, "id");
    const char *state = nd_xml_attribute(element, "state");
    workbook->scratch.count = 0;
    ND_TRY(nd_sheet_append_unescaped(&workbook->scratch, name == NULL ? "" : name, error));
    if (state != NULL && strcmp(state, "visible") != 0) {
        if (workbook->hidden_count++ == 0) {
            workbook->first_hidden = nd_pool_format(&workbook->pool, "%s", workbook->scratch.items);
        }
        return ND_MEMORY_STATUS(!workbook->pool.failed, error);
    }
    const int relation = id == NULL ? ND_NONE : nd_names_find(&workbook->relations, id);
    if (name == NULL || relation == ND_NONE) {
        return ND_FAIL(error, "the workbook is damaged: a sheet is missing");
    }
    ND_TRY(nd_check_count(workbook->sheet_targets.count + 1, MOST_SHEETS,
                          workbook->shared.limit_factor, "sheets", error));
    return add_entry(&workbook->sheets, &workbook->sheet_targets, workbook->scratch.items,
                     workbook->relation_targets.items[relation], error);
}

static nd_status see_outline(void *context, const nd_xml_element *element, nd_error *error) {
    nd_workbook *workbook = context;
    workbook->shared.counts_from_1904 |= nd_xml_is_true(element, "date1904");
    workbook->shared.is_uncalculated |=
        nd_xml_is_true(element, "fullCalcOnLoad") ||
        (nd_xml_attribute(element, "calcOnSave") != NULL && !nd_xml_is_true(element, "calcOnSave"));
    return strcmp(element->name, "sheet") == 0 ? see_sheet(workbook, element, error) : ND_OK;
}

static nd_status start_string(void *context, const nd_xml_element *element, nd_error *error) {
    nd_sheet_context *shared = &((nd_workbook *)context)->shared;
    if (strcmp(element->name, "si") != 0) {
        return ND_OK;
    }
    ND_TRY(nd_sheet_append(&shared->strings, "", 1, error)); /* ends the one before */
    return ND_MEMORY_STATUS(ND_PUSH(&shared->string_starts, shared->strings.count), error);
}

/* Text in several fonts comes in runs; rPh is a guide to pronunciation. */
static nd_status extend_string(void *context, const nd_xml_element *element, nd_error *error) {
    const bool is_text = strcmp(element->name, "t") == 0 && strcmp(element->parent, "rPh") != 0;
    return nd_sheet_append_unescaped(&((nd_workbook *)context)->shared.strings,
                                     is_text ? element->whole_text : "", error);
}

static nd_status add_format(nd_workbook *workbook, const char *id, const char *code,
                            nd_error *error) {
    if (nd_names_find(&workbook->format_ids, id) != ND_NONE) {
        return ND_OK;
    }
    return ND_MEMORY_STATUS(ND_PUSH(&workbook->formats, nd_cell_format_of_code(code)) &&
                                nd_names_add(&workbook->format_ids, id) != ND_NONE,
                            error);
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
static nd_status open_archive(nd_workbook *workbook, const nd_source *source, nd_error *error) {
    nd_decoder *decoder = source->decoder;
    while (!nd_decoder_ended(decoder)) {
        const char *piece = NULL;
        size_t size = 0;
        ND_TRY(nd_decoder_read_raw(decoder, &piece, &size, error));
        ND_TRY(nd_source_check_unpacked(source, error));
        ND_TRY(nd_sheet_append(&workbook->packed, piece, size, error));
    }
    workbook->shared.sizes.packed =
        source->unpacking == NULL ? workbook->packed.count : source->unpacking->packed;
    zip_source_t *bytes = zip_source_buffer_create(workbook->packed.items,
                                                   (zip_uint64_t)workbook->packed.count, 0, NULL);
    ND_TRY_MEMORY(bytes != NULL, error);
    errno = 0;
    workbook->archive = zip_open_from_source(bytes, ZIP_RDONLY, NULL);
    if (workbook->archive == NULL) {
        zip_source_free(bytes);
        return FAIL_ZIP(error, "it is a workbook or zip archive, but damaged or cut short");
    }
    return ND_OK;
}

/* Of the part with that name; for "", of the archive itself. */
static nd_status read_relations(nd_workbook *book, const char *name, nd_error *error) {
    const char *slash = strrchr(name, '/');
    const int length = slash == NULL ? 0 : (int)(slash - name) + 1;
    book->folder = nd_pool_format(&book->pool, "%.*s", length, name);
    const char *list =
        nd_pool_format(&book->pool, "%.*s_rels/%s.rels", length, name, name + length);
    nd_names_free(&book->relations); /* ids hold within one list */
    book->relation_targets.count = 0;
    return book->pool.failed ? ND_OUT_OF_MEMORY(error)
                             : read_part(book, list, *name != '\0', see_relation, NULL, error);
}

static nd_status read_parts(nd_workbook *book, nd_error *error) {
    for (int part = 0; part < PART_COUNT; part++) {
        book->parts[part] = PARTS[part].usual_name;
    }
    ND_TRY(read_relations(book, "", error));
    const char *outline = book->parts[MAIN_PART];
    if (strstr(outline, ".bin") != NULL || strncmp(outline, "word/", 5) == 0 ||
        strncmp(outline, "ppt/", 4) == 0) {
        return ND_FAIL(error, "it is an Office file, but no .xlsx workbook: save it as one");
    }
    ND_TRY(read_relations(book, outline, error));
    ND_TRY(read_part(book, outline, true, see_outline, NULL, error));
    ND_TRY(read_part(book, book->parts[STRINGS_PART], false, start_string, extend_string, error));
    ND_TRY(read_part(book, book->parts[STYLES_PART], false, see_style, NULL, error));
    book->is_counted = ND_NEW(&book->pool, bool, book->sheet_targets.count);
    return ND_MEMORY_STATUS(!book->pool.failed, error);
}

nd_status nd_source_open_any(nd_source *source, const char *path, const nd_held_file *held,
                             double limit_factor, nd_workbook **workbook, nd_error *error) {
    *workbook = NULL;
    ND_TRY(nd_source_open_raw(source, path, held, error));
    source->limit_factor = limit_factor;
    if (!nd_decoder_is_zip(source->decoder)) {
        return nd_source_more(source, error);
    }
    nd_workbook *book = *workbook = calloc(1, sizeof **workbook);
    ND_TRY_MEMORY(book != NULL, error);
    book->file_name = source->name;
    book->shared.limit_factor = limit_factor;
    ND_TRY(open_archive(book, source, error));
    return read_parts(book, error);
}

void nd_workbook_close(nd_workbook *workbook) {
    if (workbook == NULL) {
        return;
    }
    if (workbook->archive != NULL) {
        zip_discard(workbook->archive);
    }
    free(workbook->packed.items);
    free(workbook->sheet_targets.items);
    free(workbook->scratch.items);
    nd_notes_free(&workbook->sheet_warnings);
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
    const char *part = nd_name(&workbook->targets, workbook->sheet_targets.items[sheet]);
    nd_notes_free(&workbook->sheet_warnings);
    nd_source_close(source);
    *source = (nd_source){.name = workbook->file_name, .line = 1};
    source->sheet = nd_pool_format(&source->pool, "%s", nd_name(&workbook->sheets, sheet));
    const char *name = nd_pool_format(&source->pool, "%s[%s]", workbook->file_name,
                                      nd_name(&workbook->sheets, sheet));
    ND_TRY_MEMORY(!source->pool.failed, error);
    source->name = name;
    /* A sheet counts towards the limits only the first time that it is loaded. */
    const nd_sheet_context before = workbook->shared;
    if (workbook->is_counted[sheet]) {
        workbook->shared.sizes.unpacked = workbook->shared.empty_cells = 0;
    }
    member state;
    nd_source xml;
    nd_status status = open_part(workbook, part, &state, &xml, error);
    if (status == ND_OK) {
        status = nd_sheet_to_text(&xml, &workbook->shared, name, &source->window,
                                  &workbook->sheet_warnings, error);
    }
    nd_source_close(&xml);
    workbook->shared = workbook->is_counted[sheet] ? before : workbook->shared;
    workbook->is_counted[sheet] = true;
    return status;
}

nd_currency_name nd_workbook_currency(const nd_workbook *workbook) {
    return workbook->shared.currency;
}

void nd_workbook_warn(const nd_workbook *workbook, nd_notes *warnings) {
    nd_notes_append(warnings, &workbook->sheet_warnings);
    nd_notes_add_if(warnings, workbook->hidden_count > 0,
                    "%s: hidden sheets are not read; unhide any that should count (%d, the first "
                    "is \"%.100s\")",
                    workbook->file_name, workbook->hidden_count, workbook->first_hidden);
}

static nd_status refuse_choice(const nd_workbook *workbook, const char *problem, nd_source *source,
                               nd_error *error) {
    char listed[400] = "";
    for (int sheet = 0; sheet < nd_names_count(&workbook->sheets); sheet++) {
        nd_join(listed, sizeof listed, ", ", "%s", nd_name(&workbook->sheets, sheet));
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
        return name == NULL ? ND_FAIL(error, "it is empty")
                            : refuse_choice(workbook,
                                            workbook->hidden_count > 0
                                                ? "it has no sheet of that name, or it is hidden"
                                                : "it has no sheet of that name",
                                            source, error);
    }
    return loaded == chosen ? ND_OK : nd_workbook_load(workbook, chosen, source, error);
}

nd_status nd_source_open_table(nd_source *source, const char *path, nd_table_input input,
                               nd_error *error) {
    nd_workbook *workbook = NULL;
    nd_status status = nd_source_open_any(source, path, NULL, input.limit_factor, &workbook, error);
    if (status == ND_OK && workbook != NULL) {
        status = nd_workbook_choose(workbook, input.sheet, source, error);
        if (status == ND_OK && input.warnings != NULL) {
            nd_workbook_warn(workbook, input.warnings);
        }
    } else if (status == ND_OK && input.sheet != NULL) {
        status = ND_FAIL(error, "this is no workbook, so it has no sheets; leave out --sheet");
    }
    nd_workbook_close(workbook);
    return status;
}
