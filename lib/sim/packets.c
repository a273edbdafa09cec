/* One replication of the packets of a network, store and forward.
 *
 * A packet draws its size once. Sizes and gaps are fixed at a cv2 of 0, exponential at 1, and gamma
 * at any other, above 1 too. A full buffer drops the packet that arrives, whatever its priority.
 *
 * A port that serves in order of arrival and drops nothing knows at once when a packet will leave,
 * so a hop costs one event. Packets reach the far end of a link in the order they were sent: they
 * stay in a line of that link, and only the first of each line is in the heap of events. */
#include <float.h>
#include <stdlib.h>

#include "sim/packet_model.h"

/* A stable M/M/1 queue at 99.99% load is this long with a chance of 4e-12. */
enum { FLOODED_PACKETS = 1 << 18, MOST_PACKETS_IN_LINE = 1 << 22, FIRST_ROOM = 16 };

/* Packets of one size come from an equal link just as the one before them leaves. Sending counts as
 * over this little early, so that rounding does not have them wait, or drop them. */
#define JUST_BEFORE (1 - 8 * DBL_EPSILON)

typedef struct {
    double time_s;  /* when it reaches its hop */
    double delay_s; /* so far. A sum keeps the digits that the clock of a long run has lost */
    double bits;
    int flow;
    int hop; /* ND_NONE if it enters where it ends */
} packet;

/* First in, first out, in a ring whose room is a power of 2. */
typedef struct {
    packet *ring;
    unsigned first, count, room;
} line;

typedef struct {
    double free_s; /* when all that it has undertaken to send is sent */
    line sent;     /* on their way to another hop */
    line *waiting; /* by level, if the port holds packets */
    int waiting_count;
} port_state;

typedef enum { REACHES_HOP, PORT_FREE, CLOCK_TICKS } event_kind;
enum { KIND_BITS = 2, KIND_MASK = (1 << KIND_BITS) - 1 };

typedef struct {
    const nd_packet_model *model;
    nd_random random;
    nd_heap events; /* a distance is a time; a node is a kind, and its port or flow */
    double next_poisson_s, poisson_gap_s;
    port_state *ports;
    nd_sim_tallies tallies; /* of the stretch at hand */
    bool has_stopped;
    int flooded_link; /* or ND_NONE, if it stopped for want of memory */
    nd_pool pool;
} replication;

static void schedule(replication *run, double time_s, event_kind kind, int subject) {
    nd_heap_push(&run->events, time_s, subject << KIND_BITS | (int)kind);
}

static void flood(replication *run, int port) {
    run->has_stopped = true;
    run->flooded_link = nd_arc_link(port);
}

static bool grow(replication *run, line *full, int port) {
    if (full->room >= MOST_PACKETS_IN_LINE) {
        flood(run, port);
        return false;
    }
    const unsigned room = full->room > 0 ? 2 * full->room : FIRST_ROOM;
    packet *ring = realloc(full->ring, room * sizeof *ring);
    if (ring == NULL) {
        run->has_stopped = true;
        return false;
    }
    memcpy(ring + full->room, ring, full->first * sizeof *ring);
    full->ring = ring;
    full->room = room;
    return true;
}

static inline bool join(replication *run, line *queue, int port, packet last) {
    if (queue->count == queue->room && !grow(run, queue, port)) {
        return false;
    }
    queue->ring[(queue->first + queue->count++) & (queue->room - 1)] = last;
    return true;
}

static inline packet take_first(line *queue) {
    const packet first = queue->ring[queue->first];
    queue->first = (queue->first + 1) & (queue->room - 1);
    queue->count--;
    return first;
}

/* Mean 1. */
static inline double draw(nd_random *random, double cv2) {
    if (cv2 == 1) {
        return nd_random_exponential(random);
    }
    return cv2 < DBL_EPSILON ? 1 : nd_random_gamma(random, cv2);
}

static inline int choose_hop(replication *run, nd_span hops) {
    return hops.first + (hops.count > 1 ? nd_random_below(&run->random, hops.count) : 0);
}

static inline void deliver(replication *run, int flow, double delay_s) {
    run->tallies.flows[flow].offered++;
    run->tallies.flows[flow].time_s += delay_s;
    if (run->tallies.bins != NULL) {
        const int bin = nd_delay_bin(&run->model->sources[flow], delay_s);
        run->tallies.bins[(ptrdiff_t)flow * ND_DELAY_BINS + bin]++;
    }
}

/* Gives the packet the port's next turn. */
static inline void transmit(replication *run, const nd_packet_hop *hop, packet sent) {
    const nd_port *port = &run->model->ports[hop->port];
    port_state *state = &run->ports[hop->port];
    const double start_s = state->free_s > sent.time_s ? state->free_s : sent.time_s;
    const double wait_s = start_s - sent.time_s;
    const double sending_s = sent.bits * port->seconds_per_bit;
    nd_sim_tally *tally = &run->tallies.links[hop->tally];
    tally->offered++;
    tally->time_s += wait_s;
    tally->busy += sending_s;
    state->free_s = start_s + sending_s;
    sent.delay_s += wait_s + sending_s + port->propagation_s;
    if (hop->onward.count == 0) {
        deliver(run, sent.flow, sent.delay_s);
        return;
    }
    sent.time_s = state->free_s + port->propagation_s;
    sent.hop = choose_hop(run, hop->onward);
    if (join(run, &state->sent, hop->port, sent) && state->sent.count == 1) {
        schedule(run, sent.time_s, REACHES_HOP, hop->port);
    }
}

static void drop(nd_sim_tally *tally) {
    tally->offered++;
    tally->lost++;
}

/* For a packet that finds a port busy which holds its packets. */
static void hold(replication *run, const nd_packet_hop *hop, packet held) {
    const nd_port *port = &run->model->ports[hop->port];
    port_state *state = &run->ports[hop->port];
    if (state->waiting_count + 1 >= port->places) {
        drop(&run->tallies.links[hop->tally]);
        drop(&run->tallies.flows[held.flow]);
    } else if (state->waiting_count >= FLOODED_PACKETS && isinf(port->places)) {
        flood(run, hop->port);
    } else if (join(run, &state->waiting[hop->level], hop->port, held) &&
               state->waiting_count++ == 0) {
        schedule(run, state->free_s * JUST_BEFORE, PORT_FREE, hop->port);
    }
}

static inline void arrive(replication *run, packet next) {
    const nd_packet_hop *hop = &run->model->hops[next.hop];
    const nd_port *port = &run->model->ports[hop->port];
    port_state *state = &run->ports[hop->port];
    if (port->holds_packets) {
        if (state->waiting_count > 0 || state->free_s * JUST_BEFORE > next.time_s) {
            hold(run, hop, next);
            return;
        }
        state->free_s = next.time_s; /* or rounding would add up along a train of packets */
    } else if ((state->free_s - next.time_s) * port->offered_packets_per_s > FLOODED_PACKETS) {
        flood(run, hop->port);
        return;
    }
    transmit(run, hop, next);
}

static void serve_next(replication *run, int port) {
    port_state *state = &run->ports[port];
    line *queue = state->waiting;
    while (queue->count == 0) {
        queue++;
    }
    const packet next = take_first(queue);
    transmit(run, &run->model->hops[next.hop], next);
    if (--state->waiting_count > 0) {
        schedule(run, state->free_s * JUST_BEFORE, PORT_FREE, port);
    }
}

static inline packet new_packet(replication *run, int flow, double time_s) {
    const nd_packet_source *source = &run->model->sources[flow];
    const nd_packet_entry *entry = &run->model->entries[source->entries.first];
    if (source->entries.count > 1) {
        const nd_packet_entry *last = entry + source->entries.count - 1;
        for (double left = nd_random_unit(&run->random); entry < last && left >= entry->share;) {
            left -= entry++->share;
        }
    }
    const double bits = source->bits * draw(&run->random, source->size_cv2);
    return (packet){time_s, 0, bits, flow,
                    entry->hops.count > 0 ? choose_hop(run, entry->hops) : ND_NONE};
}

static inline packet next_of_poisson(replication *run) {
    const nd_packet_model *model = run->model;
    const double time_s = run->next_poisson_s;
    const int choice = model->poisson_count > 1 ? nd_alias_pick(model->poisson_choice,
                                                                model->poisson_count, &run->random)
                                                : 0;
    run->next_poisson_s += run->poisson_gap_s * nd_random_exponential(&run->random);
    return new_packet(run, model->poisson_flows[choice], time_s);
}

static packet next_of_clock(replication *run, int flow, double time_s) {
    const nd_packet_source *source = &run->model->sources[flow];
    const double gap_s = draw(&run->random, source->arrival_cv2) / source->packets_per_s;
    schedule(run, time_s + gap_s, CLOCK_TICKS, flow);
    return new_packet(run, flow, time_s);
}

static inline packet next_of_link(replication *run, int port) {
    line *sent = &run->ports[port].sent;
    const packet first = take_first(sent);
    if (sent->count > 0) {
        schedule(run, sent->ring[sent->first].time_s, REACHES_HOP, port);
    }
    return first;
}

/* False if the next event is not before `until_s`. */
static inline bool step(replication *run, double until_s) {
    const double heap_s = run->events.count > 0 ? run->events.entries[0].distance : INFINITY;
    const bool is_poisson = run->next_poisson_s < heap_s;
    if (!((is_poisson ? run->next_poisson_s : heap_s) < until_s)) {
        return false;
    }
    packet next;
    if (is_poisson) {
        next = next_of_poisson(run);
    } else {
        const int event = nd_heap_pop(&run->events).node;
        const int subject = event >> KIND_BITS;
        if ((event & KIND_MASK) == PORT_FREE) {
            serve_next(run, subject);
            return true;
        }
        next = (event & KIND_MASK) == REACHES_HOP ? next_of_link(run, subject)
                                                  : next_of_clock(run, subject, heap_s);
    }
    if (next.hop == ND_NONE) {
        deliver(run, next.flow, 0);
    } else {
        arrive(run, next);
    }
    return true;
}

static nd_status advance(void *state, double until_s, nd_sim_tallies *tallies, int *flooded_link,
                         nd_error *error) {
    replication *run = state;
    int64_t event_count = 0;
    run->tallies = *tallies;
    while (!run->has_stopped && step(run, until_s)) {
        event_count++;
    }
    tallies->events += (double)event_count;
    if (run->has_stopped) {
        ND_TRY_MEMORY(run->flooded_link != ND_NONE, error);
        *flooded_link = run->flooded_link;
    }
    return ND_OK;
}

/* Clocks start as if they had always run, or they would tick together. The time to the first tick
 * is a uniform part of a length-biased gap, which for a gamma law has a shape greater by 1. */
static void start_sources(replication *run) {
    const nd_packet_model *model = run->model;
    run->next_poisson_s = INFINITY;
    if (model->poisson_count > 0) {
        run->poisson_gap_s = 1 / model->poisson_packets_per_s;
        run->next_poisson_s = run->poisson_gap_s * nd_random_exponential(&run->random);
    }
    for (int at = 0; at < model->clocked_count; at++) {
        const nd_packet_source *source = &model->sources[model->clocked_flows[at]];
        const double cv2 = source->arrival_cv2;
        const double gap_s =
            (1 + cv2) * draw(&run->random, cv2 / (1 + cv2)) / source->packets_per_s;
        schedule(run, gap_s * nd_random_unit(&run->random), CLOCK_TICKS, model->clocked_flows[at]);
    }
}

static void release(void *state) {
    replication *run = state;
    if (run == NULL) {
        return;
    }
    for (int port = 0; run->ports != NULL && port < run->model->port_count; port++) {
        line *waiting = run->ports[port].waiting;
        for (int level = 0; waiting != NULL && level < run->model->level_count; level++) {
            free(waiting[level].ring);
        }
        free(run->ports[port].sent.ring);
    }
    nd_pool_free(&run->pool);
    free(run);
}

static void *start(const void *prepared, uint64_t seed) {
    const nd_packet_model *model = prepared;
    replication *run = malloc(sizeof *run);
    if (run == NULL) {
        return NULL;
    }
    *run = (replication){.model = model, .random = {seed}, .flooded_link = ND_NONE};
    const int most_events = 2 * model->port_count + model->clocked_count;
    run->events.entries = ND_NEW(&run->pool, nd_heap_entry, most_events + 1);
    run->ports = ND_NEW(&run->pool, port_state, model->port_count);
    for (int port = 0; run->ports != NULL && port < model->port_count; port++) {
        if (model->ports[port].holds_packets) {
            run->ports[port].waiting = ND_NEW(&run->pool, line, model->level_count);
        }
    }
    if (run->pool.failed) {
        release(run);
        return NULL;
    }
    start_sources(run);
    return run;
}

static double events_per_s(const void *model) {
    return ((const nd_packet_model *)model)->events_per_s;
}

const nd_sim_engine ND_PACKET_ENGINE = {nd_packet_model_prepare, events_per_s, start, advance,
                                        release};
