#include "command/options/completion.h"

#include <stdlib.h>
#include <string.h>

#include "base/data.h"
#include "command/options/parse.h"

enum { LONGEST_WORD = 63 };

typedef struct {
    const char *word;  /* the unfinished one */
    const char *typed; /* its end, which is to be completed: "no" of "--survive=link,no" */
    const char *list;  /* the value, if it is a list, whose items are not offered again */
    FILE *stream;
} completion;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_listed(const completion *job, const char *name) {
    for (const char *item = job->list; item != NULL && item < job->typed;
         item += strcspn(item, ",") + 1) {
        if (starts_with(item, name) && item[strlen(name)] == ',') {
            return true;
        }
    }
    return false;
}

static void offer(const completion *job, const char *name) {
    if (starts_with(name, job->typed) && !is_listed(job, name)) {
        fprintf(job->stream, "%s%s\n", job->word, name + strlen(job->typed));
    }
}

/* The option tells which of the built-in files it takes by name: "t1" for catalogues/t1.json. */
static void offer_built_in(const completion *job, const nd_option_spec *option) {
    for (const nd_data_file *file = ND_DATA_FILES; file->name != NULL; file++) {
        const char *slash = strrchr(file->name, '/');
        const char *base = slash == NULL ? file->name : slash + 1;
        char name[LONGEST_WORD + 1];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(base, "."), base);
        if (option->is_built_in(name)) {
            offer(job, name);
        }
    }
}

/* The first cell of each row below the header. */
static void offer_rows(const completion *job, const nd_data_file *table) {
    for (const char *end = strchr(table->text, '\n'); end != NULL && end[1] != '\0';
         end = strchr(end + 1, '\n')) {
        char name[LONGEST_WORD + 1];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(end + 1, ",\n"), end + 1);
        offer(job, name);
    }
}

/* This and the following return what else the shell should offer. */
static const char *offer_values(completion job, const nd_option_spec *option) {
    if (option->is_list) {
        const char *comma = strrchr(job.typed, ',');
        job.list = job.typed;
        job.typed = comma == NULL ? job.typed : comma + 1;
    }
    for (int at = 0; option->choices != NULL && option->choices[at] != NULL; at++) {
        offer(&job, option->choices[at]);
    }
    if (option->choices_table != NULL) {
        offer_rows(&job, nd_data_find(option->choices_table));
    }
    if (option->is_built_in != NULL) {
        offer_built_in(&job, option);
    }
    if (option->kind == ND_INPUT_FILE || option->kind == ND_OUTPUT_FILE) {
        return "files";
    }
    return option->kind == ND_TEXT && strcmp(option->value_name, "DIR") == 0 ? "folders"
                                                                             : "nothing";
}

static const char *offer_options(completion job, const nd_invocation *call) {
    const char *equals = strchr(job.word, '=');
    if (equals != NULL) {
        const nd_option_spec *option = nd_find_option(call->command, job.word);
        job.typed = equals + 1;
        return option == NULL ? "nothing" : offer_values(job, option);
    }
    const nd_option_spec *option = NULL;
    for (int place = 0; (option = nd_command_option(call->command, place)) != NULL; place++) {
        if (option->repeatable || !nd_given(&call->arguments, option)) {
            char name[LONGEST_WORD + 1];
            snprintf(name, sizeof name, "--%s", option->name);
            offer(&job, name);
        }
    }
    return "nothing";
}

/* A command, a model or the operand; options where none of those can follow. */
static const char *offer_operands(completion job, const nd_invocation *call, bool options_ended) {
    const nd_command *command = call->command;
    const nd_option_spec *operand = command->operand;
    const bool is_full = operand == NULL
                             ? !nd_needs_model(command)
                             : !operand->repeatable && nd_given(&call->arguments, operand);
    if (is_full) {
        return options_ended ? "nothing" : offer_options(job, call);
    }
    for (int at = 0; !options_ended && command->models != NULL && command->models[at] != NULL;
         at++) {
        offer(&job, nd_command_word(command->models[at]));
    }
    return operand == NULL ? "nothing" : offer_values(job, operand);
}

/* The option whose value comes after this word, or NULL. */
static const nd_option_spec *awaited_after(const nd_command *command, const char *word) {
    const nd_option_spec *option = strchr(word, '=') == NULL ? nd_find_option(command, word) : NULL;
    return option != NULL && option->kind != ND_FLAG ? option : NULL;
}

static const char *offer_after(completion job, char *const *before, const nd_invocation *call) {
    const nd_option_spec *awaited = NULL;
    for (int at = 0; before[at] != NULL; at++) {
        if (strcmp(before[at], "--") == 0) {
            return offer_operands(job, call, true);
        }
        awaited = awaited_after(call->command, before[at]);
    }
    if (awaited != NULL && !starts_with(job.word, "--")) {
        return offer_values(job, awaited);
    }
    return job.word[0] == '-' ? offer_options(job, call) : offer_operands(job, call, false);
}

bool nd_asks_to_complete(char *const *words) {
    return words[0] != NULL && strcmp(words[0], "__complete") == 0 && words[1] != NULL;
}

nd_status nd_complete(const void *words, FILE *stream, nd_error *error) {
    char *const *line = (char *const *)words + 1;
    size_t last = 0;
    while (line[last + 1] != NULL) {
        last++;
    }
    char **before = calloc(last + 1, sizeof *before);
    ND_TRY_MEMORY(before != NULL, error);
    memcpy(before, line, last * sizeof *before);

    /* An unfinished line is seldom valid. What was understood before the mistake still serves. */
    nd_invocation call;
    nd_error mistake;
    (void)nd_invocation_parse((const char *const *)before, NULL, &call, &mistake);
    const completion job = {.word = line[last], .typed = line[last], .stream = stream};
    fprintf(stream, "%s\n", offer_after(job, before, &call));
    free(call.arguments.items);
    free(before);
    return ND_OK;
}
