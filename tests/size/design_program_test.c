#include "size/design/bound/program.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/random.h"
#include "support/check.h"

enum { NODES = 4, LINKS = 6, ARCS = 12, DEMANDS = 4, TYPES = 2, MOST_PATHS = 5 };

static const nd_watch NO_LIMIT = {0};

/* Four nodes, each pair joined, with some arcs closed. */
typedef struct {
    nd_design design;
    nd_design_link links[LINKS];
    nd_breakpoint modules[LINKS][TYPES];
    nd_demand demands[DEMANDS];
    int tails[ARCS], out_starts[NODES + 1], in_starts[NODES + 1];
    bool usable[ARCS];
    nd_edge out[ARCS], in[ARCS];
    nd_path paths[DEMANDS * MOST_PATHS]; /* those that each demand may take */
    int path_arcs[DEMANDS * MOST_PATHS * NODES];
    nd_span allowed[DEMANDS];
} sample;

static void join_nodes(sample *s) {
    int arc = 0;
    for (int from = 0; from < NODES; from++) {
        for (int to = from + 1; to < NODES; to++) {
            s->tails[arc++] = from;
            s->tails[arc++] = to;
        }
    }
    for (int node = 0, outs = 0, ins = 0; node < NODES; node++) {
        for (arc = 0; arc < ARCS; arc++) {
            if (s->usable[arc] && s->tails[arc] == node) {
                s->out[outs++] = (nd_edge){1, s->tails[arc ^ 1], arc};
            }
            if (s->usable[arc] && s->tails[arc ^ 1] == node) {
                s->in[ins++] = (nd_edge){1, s->tails[arc], arc};
            }
        }
        s->out_starts[node + 1] = outs;
        s->in_starts[node + 1] = ins;
    }
    s->design.graph = (nd_graph){
        NODES, ARCS, s->tails, s->usable, {s->out_starts, s->out}, {s->in_starts, s->in}};
}

static int arc_between(const sample *s, int from, int to) {
    int arc = 0;
    while (arc < ARCS - 1 && (s->tails[arc] != from || s->tails[arc ^ 1] != to)) {
        arc++;
    }
    return arc;
}

static void offer_path(sample *s, int index, const int *nodes, int hops) {
    const int slot = s->allowed[index].first + s->allowed[index].count;
    bool is_allowed = hops <= s->demands[index].max_hops;
    double propagation_s = 0;
    for (int hop = 0; hop < hops; hop++) {
        const int arc = arc_between(s, nodes[hop], nodes[hop + 1]);
        s->path_arcs[slot * NODES + hop] = arc;
        is_allowed = is_allowed && s->usable[arc];
        propagation_s += s->links[arc / 2].propagation_s;
    }
    s->paths[slot].arcs = (nd_span){slot * NODES, hops};
    s->allowed[index].count += is_allowed && propagation_s <= s->demands[index].max_propagation_s;
}

static void draw_demand(sample *s, int index, double unit, nd_random *random) {
    const int from = nd_random_below(random, NODES);
    const int step = 1 + nd_random_below(random, NODES - 1);
    const int to = (from + step) % NODES;
    const int one = (from + 1 + step % 3) % NODES;
    const int other = 6 - from - to - one;
    const int limit = nd_random_below(random, 8);
    s->demands[index] =
        (nd_demand){unit * (1 + nd_random_below(random, 12)), from,  to, limit == 0 ? 2 : INFINITY,
                    limit == 1 ? 0.0045 : INFINITY,           {0, 0}};
    s->allowed[index] = (nd_span){index * MOST_PATHS, 0};
    offer_path(s, index, (int[]){from, one, to}, 2);
    offer_path(s, index, (int[]){from, other, one, to}, 3);
    if (limit == 2 && s->allowed[index].count > 0) {
        s->demands[index].choices = s->allowed[index];
        return;
    }
    offer_path(s, index, (int[]){from, to}, 1);
    offer_path(s, index, (int[]){from, other, to}, 2);
    offer_path(s, index, (int[]){from, one, other, to}, 3);
}

static double sometimes(nd_random *random, bool may, double value) {
    return may && nd_random_below(random, 2) == 0 ? value : 0;
}

static void draw_link(sample *s, int index, int features, double unit, nd_random *random) {
    const bool is_by_unit = sometimes(random, (features & 3) == 3, 1) > 0;
    s->modules[index][0] = (nd_breakpoint){unit * (3 + nd_random_below(random, 3)), 0};
    s->modules[index][0].cost = 2 * (4 + nd_random_below(random, 5));
    s->modules[index][1] = (nd_breakpoint){unit * 16, 2 * (9 + nd_random_below(random, 9))};
    nd_design_link *link = &s->links[index];
    *link = (nd_design_link){.unit_cost = is_by_unit ? 2.5 / unit : NAN,
                             .modules = s->modules[index],
                             .module_count = is_by_unit ? 0 : TYPES};
    link->is_shared = sometimes(random, features & 4, 1) > 0;
    link->free_load = sometimes(random, features & 8, 4 * unit);
    link->setup_cost = sometimes(random, features & 16, 14);
    link->routing_cost = sometimes(random, (features & 96) == 96, 0.3 / unit);
    link->propagation_s = 0.001 * (1 + nd_random_below(random, 3));
}

static void draw(sample *s, uint64_t seed, bool is_single_path) {
    nd_random random = {seed};
    const int features = nd_random_below(&random, 512);
    const double unit = features & 128 ? 1e8 : 0.1;
    *s = (sample){.design = {.link_count = LINKS, .demand_count = DEMANDS}};
    s->design.links = s->links;
    s->design.demands = s->demands;
    s->design.choices = s->paths;
    s->design.choice_arcs = s->path_arcs;
    s->design.is_one_module = features & 256;
    s->design.is_single_path = is_single_path;
    for (int arc = 0; arc < ARCS; arc++) {
        s->usable[arc] = nd_random_below(&random, 6) > 0;
    }
    join_nodes(s);
    for (int link = 0; link < LINKS; link++) {
        draw_link(s, link, features, unit, &random);
    }
    for (int demand = 0; demand < DEMANDS; demand++) {
        draw_demand(s, demand, unit, &random);
    }
}

static double cheapest_cover(const nd_design_link *link, double load, bool is_one_module) {
    if (!isnan(link->unit_cost)) {
        return link->unit_cost * fmax(load - link->free_load, 0);
    }
    double best = INFINITY;
    for (int large = 0; large <= 3; large++) {
        const double rest = load * (1 - 1e-9) - link->free_load - large * link->modules[1].load;
        const double small = fmax(ceil(rest / link->modules[0].load), 0);
        if (!is_one_module || small + large <= 1) {
            best = fmin(best, small * link->modules[0].cost + large * link->modules[1].cost);
        }
    }
    return best;
}

static double cost_of_loads(const sample *s, const double *loads) {
    double cost = 0;
    for (int arc = 0; arc < ARCS; arc += 2) {
        const nd_design_link *link = &s->links[arc / 2];
        const double both = loads[arc] + loads[arc + 1];
        const double load = link->is_shared ? both : fmax(loads[arc], loads[arc + 1]);
        cost += (both > 0 ? link->setup_cost : 0) + both * link->routing_cost +
                cheapest_cover(link, load, s->design.is_one_module);
    }
    return cost;
}

static double cheapest_single_paths(const sample *s) {
    int ways = 1;
    for (int demand = 0; demand < DEMANDS; demand++) {
        ways *= s->allowed[demand].count;
    }
    double best = INFINITY;
    for (int way = 0; way < ways; way++) {
        double loads[ARCS] = {0};
        for (int demand = 0, rest = way; demand < DEMANDS; demand++) {
            const nd_span allowed = s->allowed[demand];
            const nd_span arcs = s->paths[allowed.first + rest % allowed.count].arcs;
            for (int hop = 0; hop < arcs.count; hop++) {
                loads[s->path_arcs[arcs.first + hop]] += s->demands[demand].amount;
            }
            rest /= allowed.count;
        }
        best = fmin(best, cost_of_loads(s, loads));
    }
    return best;
}

static double cost_of_routing(const sample *s, const nd_routing *routing) {
    double loads[ARCS] = {0};
    double carried[DEMANDS] = {0};
    for (int at = 0; at < routing->path_flows.count; at++) {
        const nd_path_flow *path_flow = &routing->path_flows.items[at];
        int node = s->demands[path_flow->demand].source;
        for (int hop = 0; hop < path_flow->arcs.count; hop++) {
            const int arc = routing->arcs.items[path_flow->arcs.first + hop];
            CHECK(s->tails[arc] == node && s->usable[arc]);
            node = s->tails[arc ^ 1];
            loads[arc] += path_flow->amount;
        }
        CHECK(node == s->demands[path_flow->demand].destination);
        carried[path_flow->demand] += path_flow->amount;
    }
    for (int demand = 0; demand < DEMANDS; demand++) {
        CHECK_NEAR(carried[demand], s->demands[demand].amount, TO_FORMULA);
    }
    return cost_of_loads(s, loads);
}

/* From nothing it finds the optimum; given the optimum it proves it; out of time it stays below. */
static void check_proofs(const sample *s, double optimum) {
    nd_design_proof proof;
    REQUIRE_OK(nd_design_prove(&s->design, INFINITY, &NO_LIMIT, &proof, &test_error));
    CHECK_NEAR(proof.lower_bound, optimum, 1e-7);
    if (isfinite(optimum)) {
        CHECK_NEAR(proof.routing.cost, optimum, 1e-7);
        CHECK_NEAR(cost_of_routing(s, &proof.routing), optimum, 1e-7);
    }
    nd_routing_free(&proof.routing);
    REQUIRE_OK(nd_design_prove(&s->design, optimum, &NO_LIMIT, &proof, &test_error));
    CHECK_NEAR(proof.lower_bound, optimum, 0);
    CHECK(proof.routing.path_flows.count == 0);
    const atomic_bool stop = true;
    REQUIRE_OK(nd_design_prove(&s->design, INFINITY, &(nd_watch){.interrupt = &stop}, &proof,
                               &test_error));
    CHECK(proof.lower_bound <= optimum * (1 + TO_FORMULA));
    nd_routing_free(&proof.routing);
}

TEST(single_paths_match_brute_force) {
    for (uint64_t seed = 1; seed <= 150; seed++) {
        sample s;
        draw(&s, seed, true);
        check_proofs(&s, cheapest_single_paths(&s));
    }
}

/* Flows joined by source, and no cuts. */
static double plain_optimum(const nd_design *design) {
    nd_program program;
    nd_lp_outcome outcome;
    REQUIRE_OK(nd_program_create(&program, design, &test_error));
    nd_program_group(&program, false, MOST_PATHS);
    nd_program_add_flows(&program);
    REQUIRE_OK(nd_lp_solve(program.lp, NULL, &NO_LIMIT, &outcome, &test_error));
    nd_program_free(&program);
    return outcome.objective;
}

TEST(cuts_keep_the_optimum_of_split_flows) {
    for (uint64_t seed = 1001; seed <= 1100; seed++) {
        sample s;
        draw(&s, seed, false);
        const double optimum = plain_optimum(&s.design);
        CHECK(optimum <= cheapest_single_paths(&s) * (1 + 1e-7));
        check_proofs(&s, optimum);
    }
}

TEST(a_program_is_written_in_lp_format) {
    nd_lp *lp = nd_lp_new();
    REQUIRE(lp != NULL);
    nd_lp_add_column(lp, 0.1, 0, INFINITY, true);
    nd_lp_name(lp, "modules_l%d", 1);
    nd_lp_add_column(lp, 0, -INFINITY, 2, false);
    nd_lp_add_row(lp, (nd_term[]){{0, 1.0 / 3}, {1, -1}}, 2, -1, 7);
    nd_lp_name(lp, "range");
    nd_lp_add_row(lp, NULL, 0, 0, 0);
    char path[] = "program-XXXXXX";
    char text[400] = "";
    REQUIRE(close(mkstemp(path)) == 0);
    REQUIRE_OK(nd_lp_write(lp, "one\ntwo", path, &test_error));
    nd_lp_free(lp);
    FILE *stream = fopen(path, "r");
    REQUIRE(stream != NULL);
    CHECK(fread(text, 1, sizeof text - 1, stream) > 0);
    fclose(stream);
    remove(path);
    CHECK_TEXT(text, "\\ one\n\\ two\nMinimize\n cost: + 0.1 modules_l1\nSubject To\n"
                     " range: + 0.3333333333333333 modules_l1 - x2 >= -1\n"
                     " range_most: + 0.3333333333333333 modules_l1 - x2 <= 7\n"
                     " row2: + 0 modules_l1 = 0\n"
                     "Bounds\n 0 <= modules_l1 <= +inf\n -inf <= x2 <= 2\n"
                     "General\n modules_l1\nEnd\n");
}
