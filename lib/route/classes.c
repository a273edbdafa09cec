#include "route/classes.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    nd_packet_class packets;
    int profile;
} classed_profile;

static int compare_classes(const void *one, const void *other) {
    const nd_packet_class *left = &((const classed_profile *)one)->packets;
    const nd_packet_class *right = &((const classed_profile *)other)->packets;
    const double differences[] = {left->priority - right->priority, left->bits - right->bits,
                                  left->size_cv2 - right->size_cv2,
                                  left->arrival_cv2 - right->arrival_cv2};
    for (int at = 0; at < ND_COUNT_OF(differences); at++) {
        if (differences[at] != 0) {
            return differences[at] < 0 ? -1 : 1;
        }
    }
    return 0;
}

static nd_packet_class class_of(const nd_profile *profile) {
    return (nd_packet_class){.bits = 8 * nd_packet_bytes(profile),
                             .size_cv2 = profile->size_cv2,
                             .arrival_cv2 = profile->arrival_cv2,
                             .priority = profile->priority};
}

static void number_classes(nd_packet_routes *routes, const classed_profile *sorted, int count) {
    routes->level_count = 1;
    for (int at = 0; at < count; at++) {
        if (at == 0 || compare_classes(&sorted[at - 1], &sorted[at]) != 0) {
            routes->level_count +=
                at > 0 && sorted[at - 1].packets.priority != sorted[at].packets.priority;
            routes->classes[routes->class_count] = sorted[at].packets;
            routes->classes[routes->class_count++].level = routes->level_count - 1;
        }
        routes->class_of_profile[sorted[at].profile] = routes->class_count - 1;
    }
}

nd_status nd_packet_classes_find(nd_packet_routes *routes, nd_error *error) {
    const nd_matrix *matrix = routes->matrix;
    routes->classes = ND_NEW(&routes->pool, nd_packet_class, matrix->profiles.count);
    routes->class_of_profile = ND_NEW(&routes->pool, int, matrix->profiles.count);
    classed_profile *sorted = calloc((size_t)matrix->profiles.count + 1, sizeof *sorted);
    if (sorted == NULL || routes->pool.failed) {
        free(sorted);
        return ND_OUT_OF_MEMORY(error);
    }
    int count = 0;
    for (int profile = 0; profile < matrix->profiles.count; profile++) {
        routes->class_of_profile[profile] = ND_NONE;
        if (matrix->profiles.items[profile].traffic == ND_PACKETS) {
            sorted[count++] =
                (classed_profile){class_of(&matrix->profiles.items[profile]), profile};
        }
    }
    qsort(sorted, (size_t)count, sizeof *sorted, compare_classes);
    number_classes(routes, sorted, count);
    free(sorted);
    return ND_OK;
}
