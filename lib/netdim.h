/* libnetdim: network capacity planning and dimensioning. libnetdim(3) is its manual.
 *
 * The library never prints, exits or keeps global state. Any threads may call it at once, and may
 * share a network or a result while all of them pass it as const. Quantities are in base units:
 * b/s, seconds, erlangs; probabilities are fractions. */
#ifndef NETDIM_H
#define NETDIM_H

#include <stdbool.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define ND_API __attribute__((visibility("default")))
#else
#define ND_API
#endif

/* The version of this header. The number is major * 1000000 + minor * 1000 + patch. */
#define ND_VERSION "0.2.0"
#define ND_VERSION_NUMBER 2000

/* Whether a call worked. An outcome such as "infeasible" is an answer: see nd_result_ok. */
typedef enum { ND_OK = 0, ND_BAD_INPUT = 2, ND_SYSTEM_FAILURE = 3 } nd_status;

/* Filled by a call that fails: one line with the place and the cause. May be passed as NULL. */
typedef struct {
    char message[1024];
} nd_error;

/* An option of netdim(1), without its dashes: {"unit", "kb/s"}, {"keep-installed", NULL}. A list of
 * them ends with a NULL name, and may itself be NULL. An unknown one is refused. */
typedef struct {
    const char *name;
    const char *value;
} nd_option;

typedef enum { ND_VERDICT = 0, ND_WARNING = 1, ND_ASSUMPTION = 2 } nd_note_kind;

typedef struct nd_network nd_network;
typedef struct nd_result nd_result;

/* The ND_VERSION of the library that is running. */
ND_API const char *nd_version(void);

/* Runs any command of netdim(1). `arguments` are the words after "netdim", and end with NULL. It
 * writes the files that they name, but never standard output or error. The text of --help and
 * --version is the result's verdict. */
ND_API nd_status nd_run(const char *const *arguments, nd_result **result, nd_error *error);

/* Called on the caller's thread, at the start and then ten times a second or more. `done` runs from
 * 0 to 1, and `text` may be NULL. False stops the work: a search then gives its best so far. */
typedef bool nd_progress(void *context, double done, const char *text);

/* nd_run, where `network` stands for the operand. It and `progress` may each be NULL. */
ND_API nd_status nd_run_on(const nd_network *network, const char *const *arguments,
                           nd_progress *progress, void *context, nd_result **result,
                           nd_error *error);

/* The tables "commands" and "options": all that nd_run takes. */
ND_API nd_status nd_list_commands(nd_result **result, nd_error *error);

/* Reads a network, whose format is found from its content. "-" is standard input.
 * Options: raise-limits, and those for the network and its targets in netdim-eval(1). */
ND_API nd_status nd_network_read(const char *path, const nd_option *options, nd_network **network,
                                 nd_error *error);

/* The same from memory. Messages call it `name`. */
ND_API nd_status nd_network_parse(const char *text, size_t length, const char *name,
                                  const nd_option *options, nd_network **network, nd_error *error);

/* Writes the native format. On failure an older file at `path` stays whole. */
ND_API nd_status nd_network_save(const nd_network *network, const char *path, nd_error *error);

/* Sets one of the `targets` of netdim-network(5), such as "max_blocking". NAN clears it. */
ND_API nd_status nd_network_set_target(nd_network *network, const char *key, double value,
                                       nd_error *error);

/* Accepts NULL. */
ND_API void nd_network_free(nd_network *network);

/* Loads, delays and blocking, with the keys of netdim-eval(1). Options: threads, format. */
ND_API nd_status nd_eval(const nd_network *network, const nd_option *options, nd_result **result,
                         nd_error *error);

/* Finds the cheapest trunks and capacities that meet the targets, with the keys of
 * netdim-size(1). Unless the result is "infeasible", the plan is written into `network`.
 * Options: threads, format, time-limit, survive, keep-installed, modules, routing, single-path. */
ND_API nd_status nd_size(nd_network *network, const nd_option *options, nd_result **result,
                         nd_error *error);

/* False if a target is missed, or something is overloaded, unrouted, unstable or infeasible. */
ND_API bool nd_result_ok(const nd_result *result);

/* What the program would exit with: 0 if it is ok, else 1, or the status of a batch's worst job. */
ND_API int nd_result_exit_status(const nd_result *result);

/* The network that a command ended with, as --save writes it, or NULL. The result owns it. */
ND_API const nd_network *nd_result_network(const nd_result *result);

/* These three list what a result holds: `index` counts from 0, and past the last they give NULL.
 * There is one verdict. Table 0 is "summary", of one row. All text lives as long as the result. */
ND_API const char *nd_result_note(const nd_result *result, nd_note_kind kind, int index);
ND_API const char *nd_result_table_name(const nd_result *result, int index);
ND_API const char *nd_result_key(const nd_result *result, const char *table, int index);

/* The rows of a table, or 0 if there is none of that name. */
ND_API int nd_result_rows(const nd_result *result, const char *table);

/* A cell. What is unknown or absent is NAN or NULL, and what is unbounded is INFINITY. */
ND_API double nd_result_number(const nd_result *result, const char *table, int row,
                               const char *key);
ND_API const char *nd_result_text(const nd_result *result, const char *table, int row,
                                  const char *key);

/* Writes one table, or with NULL all that the `format` has room for: "text", "json", "csv", "html"
 * or "xlsx". */
ND_API nd_status nd_result_write(const nd_result *result, const char *format, const char *table,
                                 FILE *stream, nd_error *error);

/* Accepts NULL. */
ND_API void nd_result_free(nd_result *result);

/* The share of calls that find all servers busy and are lost (B) or wait (C). Servers may be
 * fractional. The cost does not grow with them. NAN for a negative or non-finite argument. */
ND_API double nd_erlang_b(double load_erlangs, double servers);
ND_API double nd_erlang_c(double load_erlangs, double servers);

#ifdef __cplusplus
}
#endif

#endif
