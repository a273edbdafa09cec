#include "command/options/option.h"

#include <string.h>

#include "base/text/suggest.h"
#include "base/text/time_span.h"

const char *nd_other_name(const nd_option_spec *option) {
    static const char *const PAIRS[][2] = {
        {"blocking", "max-blocking"},     {"abandonment", "max-abandonment"},
        {"mean-delay", "max-mean-delay"}, {"mean-time", "max-mean-time"},
        {"mean-wait", "max-mean-wait"},   {"wait-probability", "max-wait-probability"}};
    for (int at = 0; at < ND_COUNT_OF(PAIRS); at++) {
        for (int side = 0; side < 2; side++) {
            if (strcmp(option->name, PAIRS[at][side]) == 0) {
                return PAIRS[at][1 - side];
            }
        }
    }
    return NULL;
}

static bool is_named(const char *name, const nd_heading *heading) {
    char spelling[sizeof heading->name + 2];
    snprintf(spelling, sizeof spelling, "|%s|", nd_heading_of(name).name);
    return nd_heading_is(heading, spelling);
}

bool nd_is_called(const nd_option_spec *option, const nd_heading *heading) {
    const char *other = nd_other_name(option);
    return is_named(option->name, heading) || (other != NULL && is_named(other, heading)) ||
           nd_heading_is(heading, option->spellings);
}

nd_status nd_settle_clock(const nd_option_spec *option, const char *text, double *seconds,
                          nd_error *error) {
    /* Traffic is counted over no less than 5 minutes, and a clock shows no more than 24 hours. */
    const double first = *seconds / 60;
    if (!option->doubt.may_be_hours || !nd_time_span_is_open(text) || first > 24) {
        return ND_OK;
    }
    if (first >= 5) {
        return ND_FAIL(error, "%.20s could be hours or minutes: write %gh or %gmin", text, first,
                       first);
    }
    *seconds *= 60;
    return ND_OK;
}

static nd_status read_value(nd_argument *value, nd_error *error) {
    const nd_option_spec *option = value->option;
    if (option->kind == ND_QUANTITY) {
        value->is_rate = option->may_be_rate && strchr(value->text, '/') != NULL;
        ND_TRY(nd_quantity_parse(value->is_rate ? ND_FREQUENCY : option->quantity, value->text,
                                 &value->number, error));
        ND_TRY(nd_settle_clock(option, value->text, &value->number, error));
        return option->positive && value->number == 0 ? ND_FAIL(error, "must be more than 0")
                                                      : ND_OK;
    }
    if (option->kind == ND_CHOICE) {
        int choice = 0;
        ND_TRY(nd_choose(option->choices, value->text, &choice, error));
        value->number = choice;
    } else if (option->kind != ND_FLAG && value->text[0] == '\0') {
        return ND_FAIL(error, "the value is empty");
    }
    return ND_OK;
}

nd_status nd_arguments_add(nd_arguments *arguments, const nd_option_spec *option, const char *text,
                           nd_error *error) {
    if (!option->repeatable && nd_given(arguments, option)) {
        return ND_FAIL(error, "given twice; keep one");
    }
    nd_argument value = {.option = option, .text = text};
    const nd_status status = read_value(&value, error);
    if (status != ND_OK && option->advice != NULL) {
        const nd_error cause = *error;
        nd_error_set(error, "%s; %s", cause.message, option->advice);
    }
    ND_TRY(status);
    return ND_MEMORY_STATUS(ND_PUSH(arguments, value), error);
}

const nd_argument *nd_next_given(const nd_arguments *arguments, const nd_option_spec *option,
                                 const nd_argument *previous) {
    const int start = previous == NULL ? 0 : (int)(previous - arguments->items) + 1;
    for (int at = start; at < arguments->count; at++) {
        if (arguments->items[at].option == option) {
            return &arguments->items[at];
        }
    }
    return NULL;
}

bool nd_given(const nd_arguments *arguments, const nd_option_spec *option) {
    return nd_next_given(arguments, option, NULL) != NULL;
}

double nd_given_number(const nd_arguments *arguments, const nd_option_spec *option, double absent) {
    const nd_argument *value = nd_next_given(arguments, option, NULL);
    return value == NULL ? absent : value->number;
}

int nd_given_choice(const nd_arguments *arguments, const nd_option_spec *option, int absent) {
    return (int)nd_given_number(arguments, option, absent);
}

const char *nd_given_text(const nd_arguments *arguments, const nd_option_spec *option) {
    const nd_argument *value = nd_next_given(arguments, option, NULL);
    return value == NULL ? NULL : value->text;
}

nd_status nd_exclude(const nd_arguments *arguments, const nd_option_spec *one,
                     const nd_option_spec *other, nd_error *error) {
    if (nd_given(arguments, one) && nd_given(arguments, other)) {
        return ND_FAIL(error, "give --%s or --%s, not both", one->name, other->name);
    }
    return ND_OK;
}

nd_status nd_require(const nd_arguments *arguments, const nd_option_spec *option,
                     const nd_option_spec *needed, nd_error *error) {
    if (nd_given(arguments, option) && !nd_given(arguments, needed)) {
        return ND_FAIL(error, "--%s needs --%s%s%s: %s", option->name, needed->name,
                       needed->kind == ND_FLAG ? "" : " ",
                       needed->kind == ND_FLAG ? "" : needed->value_name, needed->help);
    }
    return ND_OK;
}

nd_status nd_option_placed(const nd_option_spec *option, nd_status status, nd_error *error) {
    if (status != ND_OK) {
        nd_error_place(error, "--%s", option->name);
    }
    return status;
}
