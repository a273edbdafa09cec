/* The functions of netdim.h that take options by name, as the commands declare them. */
#include "netdim.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/plain_locale.h"
#include "base/text/suggest.h"
#include "command/network.h"
#include "command/options/command.h"
#include "command/options/tables.h"

typedef enum { READ, EVAL, SIZE } function;

/* What a function is given, and what it makes. */
typedef struct {
    function called;
    const char *path;
    nd_arguments arguments;
    nd_network *network;
    nd_result *result;
    nd_error error;
} request;

static bool is_in(const nd_option_group *group, const nd_option_spec *option) {
    const nd_option_spec *const *each = group->options;
    while (*each != NULL && *each != option) {
        each++;
    }
    return *each != NULL;
}

static bool takes(function called, const nd_option_spec *option) {
    if (called == READ) {
        return is_in(&ND_NETWORK_OPTIONS, option) || is_in(&ND_TARGET_OPTIONS, option) ||
               option == &ND_RAISE_LIMITS_OPTION;
    }
    const nd_heading name = nd_heading_of(option->name);
    return nd_heading_is(&name, "|threads|format|") ||
           (called == SIZE &&
            nd_heading_is(&name,
                          "|time_limit|survive|keep_installed|modules|routing|single_path|"));
}

/* `size` takes every option that these functions do. */
static nd_status identify(const char *name, function called, const nd_option_spec **option,
                          nd_error *error) {
    nd_suggestion suggestion = {.typed = name};
    for (int place = 0; (*option = nd_command_option(&ND_SIZE_COMMAND, place)) != NULL; place++) {
        if (strcmp(name, (*option)->name) == 0) {
            return takes(called, *option)
                       ? ND_OK
                       : ND_FAIL(error, "%s is an option of another function: see libnetdim(3)",
                                 name);
        }
        if (takes(called, *option)) {
            nd_suggest(&suggestion, (*option)->name);
        }
    }
    nd_error_unknown(error, "option", &suggestion);
    return ND_BAD_INPUT;
}

/* Of an option that cannot be repeated, the last value counts. */
static nd_status take(const nd_option_spec *option, const char *value, nd_arguments *arguments,
                      nd_error *error) {
    if ((option->kind == ND_FLAG) != (value == NULL)) {
        return ND_FAIL(error, value == NULL ? "it needs a value" : "it takes no value: give NULL");
    }
    const nd_argument *earlier = nd_next_given(arguments, option, NULL);
    if (earlier != NULL && !option->repeatable) {
        const int at = (int)(earlier - arguments->items);
        memmove(&arguments->items[at], earlier + 1,
                (size_t)(--arguments->count - at) * sizeof *earlier);
    }
    return nd_arguments_add(arguments, option, value == NULL ? "" : value, error);
}

static nd_status take_all(const nd_option *options, request *asked) {
    for (const nd_option *given = options; given != NULL && given->name != NULL; given++) {
        const nd_option_spec *option = NULL;
        ND_TRY(identify(given->name, asked->called, &option, &asked->error));
        const nd_status status = take(option, given->value, &asked->arguments, &asked->error);
        if (status != ND_OK) {
            nd_error_place(&asked->error, "%s", given->name);
            return status;
        }
    }
    return ND_OK;
}

static nd_status answer(const nd_option *options, nd_reading *reading, request *asked) {
    nd_arguments *arguments = &asked->arguments;
    nd_error *error = &asked->error;
    ND_TRY(take_all(options, asked));
    ND_TRY(nd_reading_start(reading, arguments, error));
    if (asked->called == READ) {
        const nd_argument operand = {.option = &ND_NETWORK_OPERAND, .text = asked->path};
        return ND_PUSH(arguments, operand) ? nd_given_network(arguments, &asked->network, error)
                                           : ND_OUT_OF_MEMORY(error);
    }
    if (asked->called == SIZE) {
        return ND_SIZE_COMMAND.run(arguments, &(nd_watch){0}, &asked->result, error);
    }
    nd_eval_options report;
    ND_TRY(nd_given_eval_options(arguments, &report, error));
    return nd_eval_with(arguments->network, &report, &asked->result, error);
}

static nd_status serve(const nd_option *options, request *asked, nd_error *error) {
    locale_t callers;
    ND_TRY(nd_plain_locale_enter(&callers, error));
    nd_reading reading = {0};
    const nd_status status = answer(options, &reading, asked);
    nd_reading_free(&reading);
    nd_plain_locale_leave(callers);
    free(asked->arguments.items);
    if (status != ND_OK) {
        nd_error_set(error, "%s", asked->error.message);
    }
    return status;
}

const char *nd_version(void) {
    return ND_VERSION;
}

nd_status nd_network_read(const char *path, const nd_option *options, nd_network **network,
                          nd_error *error) {
    request asked = {.called = READ, .path = path};
    const nd_status status = serve(options, &asked, error);
    *network = asked.network;
    return status;
}

nd_status nd_network_parse(const char *text, size_t length, const char *name,
                           const nd_option *options, nd_network **network, nd_error *error) {
    const nd_held_file held = {length == 0 ? "" : text, length};
    request asked = {
        .called = READ, .path = name == NULL ? "the network" : name, .arguments = {.held = &held}};
    const nd_status status = serve(options, &asked, error);
    *network = asked.network;
    return status;
}

nd_status nd_eval(const nd_network *network, const nd_option *options, nd_result **result,
                  nd_error *error) {
    request asked = {.called = EVAL, .arguments = {.network = network}};
    const nd_status status = serve(options, &asked, error);
    *result = asked.result;
    return status;
}

/* The command sizes a copy, which takes the network's place if there is a plan. */
nd_status nd_size(nd_network *network, const nd_option *options, nd_result **result,
                  nd_error *error) {
    request asked = {.called = SIZE, .arguments = {.network = network}};
    const nd_status status = serve(options, &asked, error);
    *result = asked.result;
    if (status == ND_OK && asked.result->network != NULL) {
        const nd_network plan = *asked.result->network;
        *asked.result->network = *network;
        *network = plan;
        nd_network_free(asked.result->network);
        asked.result->network = NULL;
    }
    return status;
}
