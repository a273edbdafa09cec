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
    ND_FLAG, /* takes no value */
    ND_QUANTITY,
    ND_CHOICE,
    ND_TEXT,
    ND_INPUT_FILE,
    ND_OUTPUT_FILE,
} nd_option_kind;

/* Bare numbers from `least` to under `most` are read in the base unit, with a warning that `unit`
 * was more likely meant. */
typedef struct {
    const char *unit;
    double least, most;
    bool may_be_hours; /* 1:30 is as likely hours and minutes as minutes and seconds */
} nd_option_doubt;

#define ND_HOLD_DOUBT                                                                              \
    { "min", 0, ND_SHORT_HOLD_S, false }
#define ND_DELAY_DOUBT                                                                             \
    { "ms", 1, INFINITY, false }
#define ND_LOSS_DOUBT                                                                              \
    { "%", ND_UNLIKELY_LOSS, 1, false }
#define ND_PERIOD_DOUBT                                                                            \
    { "min", 0, 61, true }

typedef struct {
    const char *name;       /* without the dashes */
    const char *value_name; /* as --help shows it: "RATE" */
    const char *help;       /* the choices are added to it */
    nd_option_kind kind;
    nd_quantity quantity;
    const char *const *choices;            /* ends with NULL; for text, only to complete it */
    const char *choices_table;             /* or a file of data/ whose rows start with them */
    bool (*is_built_in)(const char *text); /* a name that stands for no file of the user */
    const char *spellings; /* what planners call it, as "|trunks|lines|": for hints and headings */
    const char *advice;    /* added to the refusal of a value */
    nd_option_doubt doubt;
    bool positive; /* 0 is refused */
    bool repeatable;
    bool may_be_rate; /* a number that may be given as 200/h */
    bool is_json;     /* a file that is written so, whatever its name */
    bool is_list;     /* of choices, with commas between */
    char letter;      /* of a short form, if it has one */
} nd_option_spec;

/* Whether that number, given bare, deserves the option's warning. */
static inline bool nd_is_in_doubt(const nd_option_spec *option, double number) {
    return number > 0 && number >= option->doubt.least && number < option->doubt.most;
}

/* Corrects `seconds`, as read from a text such as 0:30, where the option may be in hours. Refuses
 * what could as well be either. */
nd_status nd_settle_clock(const nd_option_spec *option, const char *text, double *seconds,
                          nd_error *error);

/* The second name that a target has, such as "max-blocking" for "blocking", or NULL. */
const char *nd_other_name(const nd_option_spec *option);

/* Whether a heading, or a word that is made into one, is a name or a spelling of the option. */
bool nd_is_called(const nd_option_spec *option, const nd_heading *heading);

/* The options under one heading of --help. */
typedef struct {
    const char *title;
    const nd_option_spec *const *options; /* ends with NULL */
} nd_option_group;

typedef struct {
    const nd_option_spec *option;
    const char *text; /* as it was typed, and not copied */
    double number;    /* a quantity in base units, or the place of a choice */
    bool is_operand;
    bool is_rate; /* so the number is per second */
} nd_argument;

/* The options that were given, in order. Zeroed is empty; free(arguments.items) releases it. */
typedef struct {
    nd_argument *items;
    int count, room;            /* as of an ND_ARRAY */
    const nd_network *network;  /* that stands for the operand, or NULL */
    const nd_held_file *held;   /* the content of the operand, which is then only a name; or NULL */
    struct nd_reading *reading; /* of the run: see tables.h */
} nd_arguments;

/* Checks the text against the declaration and appends it. Refuses a second value of an option that
 * is not repeatable. The message does not name the option. */
nd_status nd_arguments_add(nd_arguments *arguments, const nd_option_spec *option, const char *text,
                           nd_error *error);

/* The option's first value after `previous` (NULL: from the start), or NULL. */
const nd_argument *nd_next_given(const nd_arguments *arguments, const nd_option_spec *option,
                                 const nd_argument *previous);

bool nd_given(const nd_arguments *arguments, const nd_option_spec *option);

/* The option's value, or `absent` (for text, NULL) if it was not given. */
double nd_given_number(const nd_arguments *arguments, const nd_option_spec *option, double absent);
int nd_given_choice(const nd_arguments *arguments, const nd_option_spec *option, int absent);
const char *nd_given_text(const nd_arguments *arguments, const nd_option_spec *option);

/* Passes a status on, with the option's name before a failure's message. */
nd_status nd_option_placed(const nd_option_spec *option, nd_status status, nd_error *error);

/* Fails if both were given. */
nd_status nd_exclude(const nd_arguments *arguments, const nd_option_spec *one,
                     const nd_option_spec *other, nd_error *error);

/* Fails if `option` was given without `needed`. */
nd_status nd_require(const nd_arguments *arguments, const nd_option_spec *option,
                     const nd_option_spec *needed, nd_error *error);

#endif
