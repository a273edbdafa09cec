#include "command/erlang/erlang_usage.h"

#include <math.h>

#include "command/erlang/erlang_options.h"
#include "queue/groups/erlang.h"

/* Switches scan for usage, and round it to a CCS; calls straddle the ends of a period. */
#define SLACK 0.1
#define SLACK_ERLANGS 0.1

static bool has_cell(const nd_arguments *row, int own, const nd_option_spec *option) {
    for (int at = 0; at < own; at++) {
        if (row->items[at].option == option) {
            return true;
        }
    }
    return false;
}

void nd_erlang_drop(nd_arguments *row, const nd_option_spec *option) {
    int kept = 0;
    for (int at = 0; at < row->count; at++) {
        if (row->items[at].option != option) {
            row->items[kept++] = row->items[at];
        }
    }
    row->count = kept;
}

/* `offered` may count the calls that were blocked, which `carried` does not. */
static bool agree(double offered, double carried, double trunks) {
    const double passing = isnan(trunks) ? 1 : nd_erlang_b_loss(offered, trunks).passing;
    return carried <= offered * (1 + SLACK) + SLACK_ERLANGS &&
           carried >= offered * passing * (1 - SLACK) - SLACK_ERLANGS;
}

static nd_status hold_against(const char *name, double offered, const char *other_name,
                              double other, double trunks, nd_error *error) {
    if (isnan(offered) || isnan(other) || agree(offered, other, trunks)) {
        return ND_OK;
    }
    return ND_FAIL(error,
                   "%s is %s, but %s is %s; check their units and --period, or rename the column "
                   "that is not meant",
                   name, nd_show(ND_LOAD, offered).text, other_name, nd_show(ND_LOAD, other).text);
}

nd_status nd_erlang_keep_one_load(nd_arguments *row, int own, nd_notes *assumptions,
                                  nd_error *error) {
    const bool has_load = has_cell(row, own, &ND_ERLANG_LOAD);
    const bool has_usage = has_cell(row, own, &ND_ERLANG_CARRIED);
    const bool has_calls = has_cell(row, own, &ND_ERLANG_CALLS);
    if (has_load + has_usage + has_calls < 2) {
        return ND_OK;
    }
    const char *product = "calls times holding time";
    const double load = nd_given_number(row, &ND_ERLANG_LOAD, NAN);
    const double usage = nd_given_number(row, &ND_ERLANG_CARRIED, NAN);
    const double trunks = nd_erlang_servers(row);
    const double of_calls = nd_erlang_load_of_calls(row);
    ND_TRY(hold_against(product, of_calls, "the load", load, NAN, error));
    ND_TRY(hold_against(product, of_calls, "the usage", usage, trunks, error));
    ND_TRY(hold_against("the load", load, "the usage", usage, trunks, error));
    nd_notes_add(assumptions, "a row that gives its traffic twice is judged on its %s%s",
                 has_load ? "load" : "usage",
                 isnan(of_calls) && !(has_load && has_usage) ? ""
                                                             : ", with which the other agrees");
    if (has_calls) {
        nd_erlang_drop(row, &ND_ERLANG_CALLS);
        nd_erlang_drop(row, &ND_ERLANG_PERIOD);
    }
    if (has_load) {
        nd_erlang_drop(row, &ND_ERLANG_CARRIED);
    }
    return ND_OK;
}
