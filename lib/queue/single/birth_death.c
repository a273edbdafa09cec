#include "queue/single/birth_death.h"

#include <assert.h>
#include <math.h>

/* fraction * 2^exponent, which a product of any length cannot overflow. */
typedef struct {
    double fraction;
    long exponent;
} weight;

/* Flow up a step equals flow down it. */
static weight next_weight(const nd_birth_death *chain, int state, weight current) {
    assert(chain->births[state] >= 0 && chain->deaths[state] > 0);
    int up = 0;
    int down = 0;
    int carry = 0;
    const double ratio = frexp(chain->births[state], &up) / frexp(chain->deaths[state], &down);
    const double fraction = frexp(current.fraction * ratio, &carry);
    return (weight){fraction, fraction == 0 ? 0 : current.exponent + up - down + carry};
}

static void fill_probabilities(const nd_birth_death *chain, double *probabilities) {
    long highest = 0;
    weight current = {1, 0};
    for (int state = 0; state < chain->steps; state++) {
        current = next_weight(chain, state, current);
        highest = current.exponent > highest ? current.exponent : highest;
    }
    current = (weight){1, 0};
    double total = probabilities[0] = scalbln(1, -highest);
    for (int state = 0; state < chain->steps; state++) {
        current = next_weight(chain, state, current);
        probabilities[state + 1] = scalbln(current.fraction, current.exponent - highest);
        total += probabilities[state + 1];
    }
    for (int state = 0; state <= chain->steps; state++) {
        probabilities[state] /= total;
    }
}

nd_queue_figures nd_birth_death_solve(const nd_birth_death *chain, double *probabilities) {
    fill_probabilities(chain, probabilities);
    nd_queue_figures figures = {.blocking = NAN, .empty_probability = probabilities[0]};
    for (int state = 1; state <= chain->steps; state++) {
        const double share = probabilities[state];
        figures.utilization += share * fmin(state / chain->servers, 1);
        figures.mean_in_system += share * state;
        figures.mean_in_queue += share * fmax(state - chain->servers, 0);
        figures.throughput_per_s += share * chain->deaths[state - 1];
    }
    figures.mean_time_s = figures.mean_in_system / figures.throughput_per_s;
    figures.mean_wait_s = figures.mean_in_queue / figures.throughput_per_s;
    return figures;
}
