/* A terminal capture of a router's link-state database. See netdim-routers(7). */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "io/formats.h"
#include "io/routers/topology.h"

static const nd_capture_reader *const READERS[] = {&ND_ISIS_READER, &ND_OSPF_READER};

enum { READER_COUNT = ND_COUNT_OF(READERS), LONGEST_TELLING_LINE = 400 };

static const char *const PROTOCOL_NAMES[] = {[ND_ISIS] = "isis", [ND_OSPF] = "ospf"};

/* The database may come long after the head, if other things were shown first. */
static bool shows_a_capture(const nd_capture_line *line) {
    static const char *const commands[] = {"show ", "sh ", "display ", "terminal length"};
    for (int at = 0; line->command != NULL && at < ND_COUNT_OF(commands); at++) {
        if (strncmp(line->command, commands[at], strlen(commands[at])) == 0 &&
            strpbrk(line->text, ",;\"") == NULL) {
            return true;
        }
    }
    for (int at = 0; at < READER_COUNT; at++) {
        if (READERS[at]->knows(line->text)) {
            return true;
        }
    }
    return false;
}

bool nd_routers_detect(const char *head) {
    if (strncmp(head, "<?xml", strlen("<?xml")) == 0) {
        return false;
    }
    while (*head != '\0') {
        char text[LONGEST_TELLING_LINE];
        const size_t length = strcspn(head, "\r\n");
        if (length < sizeof text) {
            memcpy(text, head, length);
            text[length] = '\0';
            const nd_capture_line line = nd_capture_clean(text);
            if (shows_a_capture(&line)) {
                return true;
            }
        }
        head += length + strspn(head + length, "\r\n");
    }
    return false;
}

typedef struct {
    nd_link_state states[READER_COUNT];
    void *memories[READER_COUNT];
    nd_pool pool;
} readers;

static bool pass_on(readers *all, const nd_capture_line *line, int number) {
    bool has_room = true;
    for (int at = 0; at < READER_COUNT; at++) {
        nd_link_state *state = &all->states[at];
        state->line = number;
        READERS[at]->take(state, all->memories[at], line);
        state->is_open &= line->command == NULL;
        has_room &= !state->failed;
    }
    return has_room;
}

static nd_status take_lines(readers *all, nd_source *source, nd_error *error) {
    for (int at = 0; at < READER_COUNT; at++) {
        all->states[at].protocol = READERS[at]->protocol;
        all->memories[at] = nd_pool_alloc(&all->pool, 1, READERS[at]->memory_size);
    }
    ND_TRY_MEMORY(!all->pool.failed, error);
    char *text = NULL;
    do {
        ND_TRY(nd_source_line(source, &text, error));
        const nd_capture_line line =
            text != NULL ? nd_capture_clean(text) : (nd_capture_line){.text = "", .command = ""};
        ND_TRY_MEMORY(pass_on(all, &line, source->blamed_line), error);
    } while (text != NULL);
    source->blamed_line = 0;
    return ND_OK;
}

static bool names_protocol(const char *instance, const nd_link_state *state) {
    return instance != NULL && strcasecmp(instance, PROTOCOL_NAMES[state->protocol]) == 0;
}

static bool is_asked_for(const nd_link_state *state, const nd_read_options *options) {
    return (state->protocol == ND_ISIS ? options->area : options->level) == NULL &&
           (options->instance == NULL || names_protocol(options->instance, state) ||
            nd_has_instance(state, options->instance));
}

static nd_status build(readers *all, nd_read_options options, nd_network *network,
                       nd_error *error) {
    nd_link_state *chosen = NULL;
    int asked_count = 0;
    for (nd_link_state *state = all->states; state < all->states + READER_COUNT; state++) {
        if (state->adverts.count > 0) {
            asked_count += is_asked_for(state, &options);
            chosen = chosen == NULL || is_asked_for(state, &options) ? state : chosen;
        }
    }
    for (const nd_link_state *state = all->states; state < all->states + READER_COUNT; state++) {
        if (chosen == NULL && state->advice != NULL) {
            return ND_FAIL(error, "%s: %s",
                           state->has_version_3 ? "it shows OSPFv3, and netdim reads only OSPFv2"
                                                : "it shows no router's LSA",
                           state->advice);
        }
    }
    if (chosen == NULL) {
        return ND_FAIL(error, "it is a terminal capture, but shows no IS-IS or OSPF database that "
                              "netdim reads: netdim-routers(7) gives the commands to run");
    }
    if (asked_count > 1) {
        return ND_FAIL(
            error, "it holds both IS-IS and OSPF: choose with --instance isis or --instance ospf");
    }
    if (names_protocol(options.instance, chosen) && !nd_has_instance(chosen, options.instance)) {
        options.instance = NULL;
    }
    return nd_topology_build(chosen, &options, network, error);
}

nd_status nd_routers_read(nd_source *source, const nd_read_options *options, nd_network *network,
                          nd_error *error) {
    readers all = {0};
    nd_status status = take_lines(&all, source, error);
    if (status == ND_OK) {
        status = build(&all, *options, network, error);
    }
    for (int at = 0; at < READER_COUNT; at++) {
        nd_link_state_free(&all.states[at]);
    }
    nd_pool_free(&all.pool);
    return status;
}
