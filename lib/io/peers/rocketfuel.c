/* Rocketfuel's weights.intra and latencies.intra. A line is one direction of a link: two routers
 * and a number. Only the file's name tells a weight from milliseconds. */
#include <ctype.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/words.h"
#include "io/formats.h"
#include "io/settings.h"
#include "model/edits/circuits.h"

enum { FROM, TO, NUMBER, WORD_COUNT };
enum { MILLI = -3, LINES_TO_DETECT = 3 };

static const char BLANKS[] = " \t";
static const char SPACE[] = " \t\r\n";

typedef struct {
    nd_network *network;
    nd_error *error;
    bool has_latencies;
    nd_names pairs; /* the ends of each link, numbered as it is */
    int loop_count, repeat_count;
} map_reader;

/* Such as Oslo,+Norway12 or Oslo12, but not two cells of a table. */
static bool is_router(const char *word, size_t length) {
    const char *comma = memchr(word, ',', length);
    return length > 0 && isalpha((unsigned char)*word) &&
           (comma != NULL ? comma[1] == '+' : isdigit((unsigned char)word[length - 1]) != 0);
}

/* What follows the line, or NULL if it is no link. With tabs it may be a table that lacks its
 * header, unless a name has Rocketfuel's + for a space. */
static const char *after_link(const char *line) {
    const size_t line_length = strcspn(line, "\r\n");
    if (memchr(line, '\t', line_length) != NULL && memchr(line, '+', line_length) == NULL) {
        return NULL;
    }
    for (int word = FROM; word <= TO; word++) {
        const size_t length = strcspn(line, SPACE);
        if (!is_router(line, length)) {
            return NULL;
        }
        line += length + strspn(line + length, BLANKS);
    }
    double number = 0;
    line = nd_number_scan(line, 0, &number);
    return line != NULL && strchr("\r\n", line[strspn(line, BLANKS)]) != NULL ? line : NULL;
}

bool nd_rocketfuel_detect(const char *head) {
    int count = 0;
    while (count < LINES_TO_DETECT && *head != '\0') {
        head = *head == '#' ? head + strcspn(head, "\r\n") : (count++, after_link(head));
        if (head == NULL) {
            return false;
        }
        head += strspn(head, SPACE);
    }
    return count > 0;
}

static bool is_named_for(const char *path, const char *word) {
    const char *slash = strrchr(path, '/');
    return nd_mentions(slash == NULL ? path : slash + 1, word);
}

static double number_of(const map_reader *reader, const nd_link *link) {
    return reader->has_latencies ? link->delay_s : link->weight;
}

static nd_status add_once(map_reader *reader, const nd_link *link) {
    nd_network *network = reader->network;
    const int number = nd_names_add_pair(&reader->pairs, link->from, link->to);
    ND_TRY_MEMORY(number != ND_NONE, reader->error);
    if (number == network->links.count) {
        return nd_network_add_link(network, NULL, link, reader->error);
    }
    reader->repeat_count++;
    return number_of(reader, link) == number_of(reader, &network->links.items[number])
               ? ND_OK
               : ND_FAIL(reader->error, "an earlier line gives this link another number: keep one");
}

static nd_status take_line(map_reader *reader, char *line) {
    char *rest = NULL;
    const char *words[WORD_COUNT + 1] = {strtok_r(line, BLANKS, &rest)};
    if (words[FROM] == NULL || *words[FROM] == '#') {
        return ND_OK;
    }
    for (int word = TO; word <= WORD_COUNT; word++) {
        words[word] = strtok_r(NULL, BLANKS, &rest);
    }
    if (words[NUMBER] == NULL || words[WORD_COUNT] != NULL) {
        return ND_FAIL(reader->error, "a line of a Rocketfuel map has two routers and a number");
    }
    nd_link link = nd_link_between(ND_NONE, ND_NONE);
    link.mode = ND_ONE_WAY;
    ND_TRY(nd_network_add_node(reader->network, words[FROM], &link.from, reader->error));
    ND_TRY(nd_network_add_node(reader->network, words[TO], &link.to, reader->error));
    const nd_setting latency = {
        .key = "delay", .text = words[NUMBER], .bare = {MILLI, 1, 1}, .is_unit_stated = true};
    ND_TRY(nd_link_set(reader->network, &link,
                       reader->has_latencies ? latency : nd_setting_of("weight", words[NUMBER]),
                       reader->error));
    reader->loop_count += link.from == link.to;
    return link.from == link.to ? ND_OK : add_once(reader, &link);
}

static nd_status join_directions(nd_network *network, nd_error *error) {
    ND_TRY(nd_network_pair_circuits(network, error));
    int lone_count = 0;
    for (int link = 0; link < network->links.count; link++) {
        lone_count += network->links.items[link].circuit == ND_NONE;
    }
    if (lone_count == network->links.count) {
        for (int link = 0; link < network->links.count; link++) {
            network->links.items[link].mode = ND_DUPLEX;
        }
        nd_notes_add(&network->assumptions,
                     "no link is listed both ways, so each is duplex (--link-mode)");
    } else if (lone_count > 0) {
        nd_notes_add(&network->warnings, "links that are listed one way only carry that way: %d",
                     lone_count);
    }
    return ND_OK;
}

static void explain(const map_reader *reader, const char *path) {
    nd_network *network = reader->network;
    if (reader->has_latencies) {
        nd_notes_add(&network->assumptions, "by its name the file holds Rocketfuel's latencies, "
                                            "in ms; --weight delay routes by them");
    } else if (is_named_for(path, "weight")) {
        nd_notes_add(&network->assumptions, "by its name the file holds Rocketfuel's weights");
    } else {
        nd_notes_add(&network->warnings,
                     "%s: its numbers are read as Rocketfuel's routing weights; put \"weights\" in "
                     "its name to confirm that, or \"latencies\" if they are delays in ms",
                     path);
    }
    nd_notes_add_if(&network->warnings, reader->repeat_count > 0,
                    "lines that repeat a link count once: %d", reader->repeat_count);
    nd_notes_add_if(&network->warnings, reader->loop_count > 0,
                    "links from a node to itself are dropped: %d", reader->loop_count);
}

static nd_status take_lines(map_reader *reader, nd_source *source) {
    char *line = NULL;
    ND_TRY(nd_source_line(source, &line, reader->error));
    while (line != NULL) {
        ND_TRY(take_line(reader, line));
        ND_TRY(nd_source_line(source, &line, reader->error));
    }
    explain(reader, source->name);
    return join_directions(reader->network, reader->error);
}

nd_status nd_rocketfuel_read(nd_source *source, const nd_read_options *options, nd_network *network,
                             nd_error *error) {
    (void)options;
    map_reader reader = {.network = network,
                         .error = error,
                         .has_latencies = is_named_for(source->name, "latenc") ||
                                          is_named_for(source->name, "delay")};
    const nd_status status = take_lines(&reader, source);
    nd_names_free(&reader.pairs);
    return status;
}
