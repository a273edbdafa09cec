/* Options: each is declared once, and that declaration serves parsing, --help, completion and
 * the test that holds the man pages to it. Commands share an option by listing the same
 * declaration. */
#ifndef ND_COMMAND_OPTIONS_OPTION_H
#define ND_COMMAND_OPTIONS_OPTION_H

#include <math.h>

#include "base/array.h"
#include "base/text/quantity.h"
#include "io/bare_numbers.h"
#include "io/table/table.h"
#include "traffic/records/duration.h"

typedef enum {
    CLI_FLAG, /* takes no value */
    CLI_QUANTITY,
    CLI_CHOICE,
    CLI_TEXT,
    CLI_INPUT_FILE,
    CLI_OUTPUT_FILE,
} cli_kind;

/* Bare numbers from `least` to under `most` are read in the base unit, with a warning that `unit`
 * was more likely meant. */
typedef struct {
    const char *unit;
    double least, most;
    bool may_be_hours; /* 1:30 is as likely hours and minutes as minutes and seconds */
} cli_doubt;

#define CLI_HOLD_DOUBT                                                                             \
    { "min", 0, ND_SHORT_HOLD_S, false }
#define CLI_DELAY_DOUBT                                                                            \
    { "ms", 1, INFINITY, false }
#define CLI_LOSS_DOUBT                                                                             \
    { "%", ND_UNLIKELY_LOSS, 1, false }
#define CLI_PERIOD_DOUBT                                                                           \
    { "min", 0, 61, true }

typedef struct {
    const char *name;       /* without the dashes */
    const char *value_name; /* as --help shows it: "RATE" */
    const char *help;       /* the choices are added to it */
    cli_kind kind;
    nd_quantity quantity;
    const char *const *choices;            /* ends with NULL; for text, only to complete it */
    const char *choices_table;             /* or a file of data/ whose rows start with them */
    bool (*is_built_in)(const char *text); /* a name that stands for no file of the user */
    const char *spellings; /* what planners call it, as "|trunks|lines|": for hints and headings */
    const char *advice;    /* added to the refusal of a value */
    cli_doubt doubt;
    bool positive; /* 0 is refused */
    bool repeatable;
    bool may_be_rate; /* a number that may be given as 200/h */
    bool is_json;     /* a file that is written so, whatever its name */
    bool is_list;     /* of choices, with commas between */
    char letter;      /* of a short form, if it has one */
} cli_option;

/* Whether that number, given bare, deserves the option's warning. */
static inline bool cli_is_in_doubt(const cli_option *option, double number) {
    return number > 0 && number >= option->doubt.least && number < option->doubt.most;
}

/* Corrects `seconds`, as read from a text such as 0:30, where the option may be in hours. Refuses
 * what could as well be either. */
nd_status cli_settle_clock(const cli_option *option, const char *text, double *seconds,
                           nd_error *error);

/* The second name that a target has, such as "max-blocking" for "blocking", or NULL. */
const char *cli_other_name(const cli_option *option);

/* Whether a heading, or a word that is made into one, is a name or a spelling of the option. */
bool cli_is_called(const cli_option *option, const nd_heading *heading);

/* The options under one heading of --help. */
typedef struct {
    const char *title;
    const cli_option *const *options; /* ends with NULL */
} cli_group;

typedef struct {
    const cli_option *option;
    const char *text; /* as it was typed, and not copied */
    double number;    /* a quantity in base units, or the place of a choice */
    bool is_operand;
    bool is_rate; /* so the number is per second */
} cli_value;

/* The options that were given, in order. Zeroed is empty; free(arguments.items) releases it. */
typedef ND_ARRAY(cli_value) cli_arguments;

/* Checks the text against the declaration and appends it. Refuses a second value of an option that
 * is not repeatable. The message does not name the option. */
nd_status cli_arguments_add(cli_arguments *arguments, const cli_option *option, const char *text,
                            nd_error *error);

/* The option's first value after `previous` (NULL: from the start), or NULL. */
const cli_value *cli_next(const cli_arguments *arguments, const cli_option *option,
                          const cli_value *previous);

bool cli_given(const cli_arguments *arguments, const cli_option *option);

/* The option's value, or `absent` (for text, NULL) if it was not given. */
double cli_number(const cli_arguments *arguments, const cli_option *option, double absent);
int cli_choice(const cli_arguments *arguments, const cli_option *option, int absent);
const char *cli_text(const cli_arguments *arguments, const cli_option *option);

/* Passes a status on, with the option's name before a failure's message. */
nd_status cli_placed(const cli_option *option, nd_status status, nd_error *error);

/* Fails if both were given. */
nd_status cli_exclude(const cli_arguments *arguments, const cli_option *one,
                      const cli_option *other, nd_error *error);

/* Fails if `option` was given without `needed`. */
nd_status cli_require(const cli_arguments *arguments, const cli_option *option,
                      const cli_option *needed, nd_error *error);

#endif
