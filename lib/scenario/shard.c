#include "scenario/shard.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text/number.h"

enum { MOST_SHARDS = 1000000 };

nd_status nd_shard_parse(const char *text, nd_shard *shard, nd_error *error) {
    double index = 0;
    double count = 0;
    const char *end = nd_number_scan(text, 0, &index);
    end = end != NULL && *end == '/' ? nd_number_scan(end + 1, 0, &count) : NULL;
    if (end == NULL || *end != '\0' || index != trunc(index) || count != trunc(count) ||
        index < 1 || index > count || count > MOST_SHARDS) {
        return ND_FAIL(error, "\"%.60s\" is not a shard: give I/N with I from 1 to N, such as 2/8",
                       text);
    }
    *shard = (nd_shard){(int)index - 1, (int)count};
    return ND_OK;
}

nd_status nd_shard_folder_make(const char *path, nd_error *error) {
    char *partial = strdup(path);
    ND_TRY_MEMORY(partial != NULL, error);
    for (char *slash = strchr(partial, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(partial, 0777); /* a failure shows in the last */
        *slash = '/';
    }
    free(partial);
    struct stat found;
    if (mkdir(path, 0777) != 0 && errno != EEXIST) {
        return ND_FAIL_SYSTEM(error, "%s: cannot make the folder: %s", path, strerror(errno));
    }
    if (stat(path, &found) != 0 || !S_ISDIR(found.st_mode)) {
        return ND_FAIL(error, "%s is not a folder", path);
    }
    return ND_OK;
}
