#include "numeric/conjugate.h"

nd_conjugate nd_conjugate_start(nd_unknown *unknowns, int count) {
    double error = 0;
    for (int at = 0; at < count; at++) {
        nd_unknown *own = &unknowns[at];
        own->solution = 0;
        own->direction = own->residual / own->diagonal;
        error += own->residual * own->direction;
    }
    return (nd_conjugate){unknowns, count, error, 0};
}

bool nd_conjugate_step(nd_conjugate *solver) {
    nd_unknown *const end = solver->unknowns + solver->count;
    double curvature = 0;
    for (const nd_unknown *own = solver->unknowns; own < end; own++) {
        curvature += own->direction * own->product;
    }
    if (!(curvature > 0)) {
        return false;
    }
    const double length = solver->error / curvature;
    double error = 0;
    for (nd_unknown *own = solver->unknowns; own < end; own++) {
        own->solution += length * own->direction;
        own->residual -= length * own->product;
        error += own->residual * own->residual / own->diagonal;
    }
    const double kept = error / solver->error;
    for (nd_unknown *own = solver->unknowns; own < end; own++) {
        own->direction = own->residual / own->diagonal + kept * own->direction;
    }
    solver->gain += length * solver->error;
    solver->error = error;
    return true;
}
