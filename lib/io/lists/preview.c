/* A look at the rows to come, which leaves the list where it is. */
#include "io/lists/list.h"

#include <stdlib.h>

enum { MOST_PREVIEWED = 1 << 16 };

nd_status nd_list_preview_open(const nd_list *list, nd_list_preview *preview) {
    const nd_source *source = list->table.source;
    const int size =
        nd_source_size(source) < MOST_PREVIEWED ? nd_source_size(source) : MOST_PREVIEWED;
    *preview =
        (nd_list_preview){.source = {.name = source->name, .sheet = source->sheet},
                          .table = {.source = &preview->source,
                                    .separator = list->table.separator,
                                    .gap = list->table.gap},
                          .is_whole = size == nd_source_size(source) && nd_source_ended(source)};
    nd_chars *window = &preview->source.window;
    ND_TRY_MEMORY(ND_RESERVE(window, size + 1), list->error);
    memcpy(window->items, nd_source_text(source), (size_t)size);
    window->items[size] = '\0';
    window->count = size;
    return ND_OK;
}

nd_status nd_list_preview_next(const nd_list *list, nd_list_preview *preview) {
    const nd_status status = nd_table_next(&preview->table, list->error);
    if (status != ND_OK) {
        preview->table.cells.count = 0;
    }
    return status == ND_BAD_INPUT ? ND_OK : status;
}

void nd_list_preview_close(nd_list_preview *preview) {
    nd_table_close(&preview->table);
    free(preview->source.window.items);
}
