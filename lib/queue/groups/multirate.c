/* The weight q(j) of j busy trunks obeys j q(j) = sum of load x width x q(j - width) over the
 * classes, whatever the size of the group. So the group is grown a trunk at a time, and only the
 * weights that the widest class reaches back to are kept. */
#include "queue/groups/multirate.h"

#include <assert.h>
#include <float.h>
#include <math.h>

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
    double older; /* the sum of the weights that have left the ring */
} group;

static size_t greatest_width(const nd_call_class *classes, size_t count) {
    size_t widest = 1;
    for (size_t k = 0; k < count; k++) {
        widest = classes[k].width > widest ? classes[k].width : widest;
    }
    return widest;
}

static group with_no_trunks(const nd_call_class *classes, size_t count, double *workspace) {
    const size_t span = greatest_width(classes, count);
    workspace[0] = 1;
    for (size_t j = 1; j < span; j++) {
        workspace[j] = 0;
    }
    return (group){.classes = classes, .count = count, .ring = workspace, .span = span};
}

/* q(trunks - idle), for idle < span. */
static double weight(const group *grown, size_t idle) {
    assert(idle < grown->span);
    return grown->ring[grown->newest + (idle > grown->newest ? grown->span : 0) - idle];
}

static void add_trunk(group *grown) {
    double next = 0;
    for (size_t k = 0; k < grown->count; k++) {
        const nd_call_class *class = &grown->classes[k];
        next += class->load_erlangs * (double)class->width * weight(grown, class->width - 1);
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

static nd_loss loss_of_width(const group *grown, size_t width) {
    double blocked = 0;
    double passed = grown->older;
    for (size_t idle = 0; idle < grown->span; idle++) {
        *(idle < width ? &blocked : &passed) += weight(grown, idle);
    }
    return (nd_loss){blocked / (blocked + passed), passed / (blocked + passed)};
}

void nd_multirate_loss(const nd_call_class *classes, size_t count, size_t trunks, double *workspace,
                       nd_loss *losses) {
    group grown = with_no_trunks(classes, count, workspace);
    while (grown.trunks < trunks) {
        add_trunk(&grown);
    }
    for (size_t k = 0; k < count; k++) {
        losses[k] = loss_of_width(&grown, classes[k].width);
    }
}

double nd_multirate_trunks(const nd_call_class *classes, size_t count, double blocking,
                           size_t least, size_t step, size_t most, double *workspace) {
    size_t widest = 0; /* of the classes with load: it is blocked whenever another is */
    double carried = 0;
    for (size_t k = 0; k < count; k++) {
        if (classes[k].load_erlangs > 0 && classes[k].width > widest) {
            widest = classes[k].width;
        }
        carried += classes[k].load_erlangs * (double)classes[k].width *
                   (1 - blocking * (1 + 2 * ND_TOLERANCE));
    }
    if (carried > (double)most) {
        return NAN;
    }
    group grown = with_no_trunks(classes, count, workspace);
    for (size_t trunks = least; trunks <= most; trunks += step) {
        while (grown.trunks < trunks) {
            add_trunk(&grown);
        }
        if ((double)trunks >= carried &&
            !nd_exceeds(loss_of_width(&grown, widest).blocking, blocking)) {
            return (double)trunks;
        }
    }
    return NAN;
}
