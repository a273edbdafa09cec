#include "command/options/file_kind.h"

#include <string.h>
#include <sys/stat.h>

#include "command/queue/queue.h"
#include "traffic/traffic.h"

enum { HEAD_SIZE = 1024 };

static const nd_file_kind NETWORK = {"a network", &ND_EVAL_COMMAND};
static const nd_file_kind RECORDS = {"call records", &ND_TRAFFIC_COMMAND};

static const struct {
    const char *key;
    nd_file_kind kind;
} JSON_KINDS[] = {
    {"\"verdict\":", {"a result", NULL}},
    {"\"jobs\":", {"a study", &ND_BATCH_COMMAND}},
    {"\"stations\":", {"a network of queues", &ND_QUEUE_NETWORK}},
};

bool nd_is_file(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 && S_ISREG(found.st_mode);
}

static const nd_file_kind *json_kind(const char *path) {
    char head[HEAD_SIZE] = "";
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return NULL;
    }
    head[fread(head, 1, sizeof head - 1, file)] = '\0';
    fclose(file);
    for (int at = 0; at < ND_COUNT_OF(JSON_KINDS); at++) {
        if (strstr(head, JSON_KINDS[at].key) != NULL) {
            return &JSON_KINDS[at].kind;
        }
    }
    return NULL;
}

static bool holds_network(const char *path) {
    nd_network *network = NULL;
    nd_error error;
    const bool holds = nd_network_read(path, NULL, &network, &error) == ND_OK;
    nd_network_free(network);
    return holds;
}

const nd_file_kind *nd_file_kind_of(const char *path, bool tries_network) {
    const nd_file_kind *kind = json_kind(path);
    if (kind != NULL) {
        return kind;
    }
    if (nd_holds_call_records(path)) {
        return &RECORDS;
    }
    return tries_network && holds_network(path) ? &NETWORK : NULL;
}
