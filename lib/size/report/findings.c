#include "size/report/findings.h"

#include "eval/report/parts.h"
#include "eval/report/verdict.h"
#include "model/targets.h"

enum { MOST_NAMED_IN_VERDICT = 3, MOST_WARNED_IN_DEPTH = 20 };

static void warn_of(const nd_audit *audit, const nd_shortfall *shortfall, nd_notes *warnings) {
    const nd_network *network = audit->first.network;
    const int count = shortfall->cut_off_count;
    if (shortfall->failure == ND_NONE) {
        nd_notes_add(warnings, "matrix \"%s\" has flows with no path",
                     nd_network_text(network, shortfall->matrix->name));
    } else if (shortfall->reason != NULL) {
        nd_notes_add(warnings, "no plan protects against the failure of %s: %s",
                     audit->unprotected[shortfall->failure], shortfall->reason);
    } else {
        nd_flow_name room;
        nd_notes_add(
            warnings,
            "no plan protects against the failure of %s: it leaves %d flow%s with no path (%s%s)",
            audit->unprotected[shortfall->failure], count, nd_plural(count),
            count > 1 ? "such as " : "",
            nd_flow_id(network, shortfall->matrix, shortfall->cut_off_flow, &room));
    }
}

/* One bridge spoils every set of failures that it is in, so those are not all listed. */
static void warn_of_shortfalls(const nd_audit *audit, nd_notes *warnings) {
    const int count = audit->shortfalls.count;
    const int shown = audit->first.network->targets.depth > 1 && count > MOST_WARNED_IN_DEPTH
                          ? MOST_WARNED_IN_DEPTH
                          : count;
    for (int at = 0; at < shown; at++) {
        warn_of(audit, &audit->shortfalls.items[at], warnings);
    }
    nd_notes_add_if(warnings, shown < count,
                    "%d more such scenario%s: netdim whatif on the saved plan lists them all",
                    count - shown, nd_plural(count - shown));
}

static void assume_failures(const nd_network *network, nd_result *result) {
    const char *options = nd_failure_options(network, "survive", &result->pool);
    if (options != NULL && network->targets.depth > 1) {
        nd_notes_add(&result->assumptions,
                     "the targets are to hold through up to %g failures at once (%s)",
                     network->targets.depth, options);
    } else if (options != NULL) {
        nd_notes_add(&result->assumptions, "the targets are to hold through any one failure (%s)",
                     options);
    }
}

static void report_cases(const nd_audit *audit, nd_result *result) {
    const nd_network *network = audit->first.network;
    nd_summary_number(result, "scenarios", "scenarios", ND_COUNT, audit->case_count);
    nd_summary_text(result, "worst_scenario", "worst scenario", audit->worst_case);
    if (audit->failure_count > 0) {
        nd_summary_number(result, "unprotected",
                          audit->unprotected_count > 0 ? "failures unprotected" : NULL, ND_COUNT,
                          audit->unprotected_count);
        assume_failures(network, result);
    }
    nd_notes_add(&result->assumptions,
                 "utilization, delay and blocking in the summary are the worst of %d scenarios; "
                 "the tables show matrix \"%s\" with nothing down",
                 audit->case_count, nd_network_text(network, audit->first.matrix->name));
    nd_notes_add_if(&result->assumptions, network->matrices.count > 1,
                    "the plan holds for each of %d matrices", network->matrices.count);
}

static void say_unprotected(const nd_audit *audit, nd_result *result) {
    const char *names = "";
    int named = 0;
    for (int failure = 0; failure < audit->failure_count && names != NULL; failure++) {
        if (audit->unprotected[failure] != NULL && named < MOST_NAMED_IN_VERDICT) {
            names = nd_pool_format(&result->pool, "%s%s%s", names, named++ > 0 ? ", " : "",
                                   audit->unprotected[failure]);
        }
    }
    const int others = audit->unprotected_count - named;
    if (names != NULL && others > 0) {
        names = nd_pool_format(&result->pool, "%s or %d other%s", names, others, nd_plural(others));
    }
    if (names != NULL) {
        nd_result_say(result, "No plan protects against the failure of %s.", names);
    }
}

static const char *what_is_met(const nd_audit *audit) {
    if (audit->has_unrouted_matrix) {
        return "Some matrices have flows with no path.";
    }
    if (audit->unprotected_count > 0) {
        return "Every target is met with nothing down.";
    }
    return audit->failure_count > 0 ? "Every target is met, through each failure too."
                                    : "Every target is met.";
}

void nd_audit_report(const nd_audit *audit, const char *lead, const nd_eval_options *options,
                     nd_result *result) {
    warn_of_shortfalls(audit, &result->warnings);
    nd_eval_options shown = *options;
    shown.worst = &audit->worst;
    nd_evaluation_report(&audit->first, &shown, result);
    nd_assume_failure_targets(audit->first.network, audit->failure_count > 0, result);
    if (!result->ok && audit->failure_count > 0) {
        const char *faults = result->verdict;
        nd_result_verdict(result, "%s", "");
        nd_say_intact_fails(&audit->first.totals, NULL, result);
        nd_result_say(result, "%s%s%s", faults, lead == NULL ? "" : " ", lead == NULL ? "" : lead);
    } else if (lead != NULL) {
        nd_result_verdict(result, "%s %s", lead, result->ok ? what_is_met(audit) : result->verdict);
    }
    if (audit->unprotected_count > 0) {
        say_unprotected(audit, result);
    }
    result->ok = nd_audit_is_clean(audit);
    if (audit->case_count > 1) {
        report_cases(audit, result);
    }
}
