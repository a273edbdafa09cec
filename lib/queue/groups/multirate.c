/* The weight q(j) of j busy trunks obeys j q(j) = sum of load x width x q(j - width) over the
 * classes, whatever the size of the group. So the group is grown a trunk at a time, and only the
 * weights that the widest class reaches back to are kept. A class is left out of the sum where its
 * reserve forbids it, so those last trunks are added to a copy. */
#include "queue/groups/multirate.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/text/number.h"

/* Weights pass DBL_MAX from 710 E. They are scaled back here, with room for one more step. */
#define HEAVIEST 1e100

typedef struct {
    const nd_call_class *classes;
    size_t count;
    double *ring; /* the last `span` weights */
    size_t span;
    size_t newest; /* where q(trunks) is */
    size_t trunks;
    size_t most_reserve;
    double older; /* the sum of the weights that have left the ring */
} group;

static size_t larger(size_t one, size_t other) {
    return one > other ? one : other;
}

/* The trunks that a call must find free. */
static size_t need_of(const nd_call_class *class) {
    return class->width + class->reserve;
}

static group with_no_trunks(const nd_call_class *classes, size_t count, double *workspace) {
    size_t span = 1;
    size_t most_reserve = 0;
    for (size_t k = 0; k < count; k++) {
        span = larger(span, need_of(&classes[k]));
        most_reserve = larger(most_reserve, classes[k].reserve);
    }
    workspace[0] = 1;
    for (size_t j = 1; j < span; j++) {
        workspace[j] = 0;
    }
    return (group){.classes = classes,
                   .count = count,
                   .ring = workspace,
                   .span = span,
                   .most_reserve = most_reserve};
}

/* q(trunks - idle), for idle < span. */
static double weight(const group *grown, size_t idle) {
    assert(idle < grown->span);
    return grown->ring[grown->newest + (idle > grown->newest ? grown->span : 0) - idle];
}

/* `left` more are to follow. */
static void add_trunk(group *grown, size_t left) {
    double next = 0;
    for (size_t k = 0; k < grown->count; k++) {
        const nd_call_class *class = &grown->classes[k];
        if (class->reserve <= left) {
            next += class->load_erlangs * (double)class->width * weight(grown, class->width - 1);
        }
    }
    grown->trunks++;
    next /= (double)grown->trunks;
    grown->newest = grown->newest + 1 == grown->span ? 0 : grown->newest + 1;
    grown->older += grown->ring[grown->newest];
    grown->ring[grown->newest] = next < DBL_MIN ? 0 : next;
    if (next > HEAVIEST) {
        grown->older /= next;
        for (size_t j = 0; j < grown->span; j++) {
            grown->ring[j] /= next;
        }
    }
}

/* The group of that size. `shared` is grown only as far as every greater group is the same. */
static group grown_to(group *shared, size_t trunks) {
    while (shared->trunks + shared->most_reserve < trunks) {
        add_trunk(shared, shared->most_reserve);
    }
    group grown = *shared;
    if (grown.trunks < trunks) {
        grown.ring = memcpy(shared->ring + grown.span, shared->ring, grown.span * sizeof(double));
    }
    while (grown.trunks < trunks) {
        add_trunk(&grown, trunks - grown.trunks - 1);
    }
    return grown;
}

static nd_loss loss_of_need(const group *grown, size_t need) {
    double blocked = 0;
    double passed = grown->older;
    for (size_t idle = 0; idle < grown->span; idle++) {
        *(idle < need ? &blocked : &passed) += weight(grown, idle);
    }
    return (nd_loss){blocked / (blocked + passed), passed / (blocked + passed)};
}

void nd_multirate_loss(const nd_call_class *classes, size_t count, size_t trunks, double *workspace,
                       nd_loss *losses) {
    group shared = with_no_trunks(classes, count, workspace);
    const group grown = grown_to(&shared, trunks);
    for (size_t k = 0; k < count; k++) {
        losses[k] = loss_of_need(&grown, need_of(&classes[k]));
    }
}

double nd_multirate_trunks(const nd_call_class *classes, size_t count, double blocking,
                           size_t least, size_t step, size_t most, double *workspace) {
    size_t most_need = 0; /* of the classes with load: it is blocked whenever another is */
    double carried = 0;
    for (size_t k = 0; k < count; k++) {
        if (classes[k].load_erlangs > 0) {
            most_need = larger(most_need, need_of(&classes[k]));
        }
        carried += classes[k].load_erlangs * (double)classes[k].width *
                   (1 - blocking * (1 + 2 * ND_TOLERANCE));
    }
    if (carried > (double)most) {
        return NAN;
    }
    group shared = with_no_trunks(classes, count, workspace);
    for (size_t trunks = least; trunks <= most; trunks += step) {
        if ((double)trunks < carried) {
            continue;
        }
        const group grown = grown_to(&shared, trunks);
        if (!nd_exceeds(loss_of_need(&grown, most_need).blocking, blocking)) {
            return (double)trunks;
        }
    }
    return NAN;
}
