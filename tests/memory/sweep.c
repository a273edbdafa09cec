#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for MAP_ANONYMOUS */
#include "memory/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "memory/folder.h"
#include "memory/heap.h"
#include "memory/stack.h"
#include "support/check.h"

enum { MOST_REFUSED = 1 << 20, HANG_S = 60 };

typedef struct {
    nd_status status;
    nd_error error;
    heap_account account;
    folder_files files;
} outcome;

typedef struct {
    int request;
    size_t total_size;
} refusal;

/* Shared with the process that runs the trials, so that it outlives a crash. */
typedef struct {
    const char *title;
    sweep_kind kind;
    sweep_subject *subject;
    const void *context;
    outcome expected;
    sweep_report report;
    size_t peak_size;
    int trial; /* two for each of `refused`; the second is lasting */
    stack refused_at;
    refusal refused[MOST_REFUSED];
} sweeper;

static bool is_spared(const stack *calls) {
    return stack_has_library(calls, "libxlsxwriter");
}

static bool is_chosen(sweeper *self, size_t total_size) {
    if (self->kind == SWEEP_CEILINGS) {
        const bool is_peak = total_size > self->peak_size;
        self->peak_size = is_peak ? total_size : self->peak_size;
        return is_peak;
    }
    stack calls;
    stack_take(&calls);
    return (self->kind == SWEEP_EVERY_REQUEST || stack_note_pairs(&calls)) && !is_spared(&calls);
}

static bool refuse_none(void *context, int request, size_t total_size) {
    (void)context, (void)request, (void)total_size;
    return false;
}

static bool choose_requests(void *context, int request, size_t total_size) {
    sweeper *self = context;
    if (is_chosen(self, total_size)) {
        if (self->report.refused_count == MOST_REFUSED) {
            abort();
        }
        self->refused[self->report.refused_count++] = (refusal){request, total_size};
    }
    return false;
}

static bool refuse_in_turn(void *context, int request, size_t total_size) {
    sweeper *self = context;
    const refusal chosen = self->refused[self->trial / 2];
    if (request == chosen.request) {
        stack_take(&self->refused_at);
        return true;
    }
    if (request < chosen.request || self->trial % 2 == 0) {
        return false;
    }
    if (self->kind == SWEEP_CEILINGS) {
        return total_size >= chosen.total_size;
    }
    stack calls;
    stack_take(&calls);
    return !is_spared(&calls);
}

static void run(sweeper *self, heap_refuses *refuses, outcome *got) {
    got->error.message[0] = '\0';
    folder_put_older(&self->expected.files);
    heap_watch(refuses, self);
    got->status = self->subject(self->context, &got->error);
    got->account = heap_stop_watching();
    folder_take_output(&got->files);
}

static void note_fault(sweeper *self, const char *fault, const char *detail) {
    sweep_report *report = &self->report;
    if (report->fault_count++ == 0) {
        snprintf(report->first_fault, sizeof report->first_fault, "%s%s", fault, detail);
    }
    if (self->title != NULL) {
        printf("# %s\n#   request %d%s refused: %s%s\n", self->title,
               self->refused[self->trial / 2].request, self->trial % 2 == 1 ? " and later" : "",
               fault, detail);
        stack_show(&self->refused_at);
    }
}

/* Two libraries lose one block of their own, which no caller can reach: libzip 1.7 as it opens a
 * part of an archive, and GLPK 5.0 the block that it fails to enlarge. */
static bool is_others_leak(const stack *refused_at, const heap_account *account) {
    return account->leaked_blocks == 1 &&
           (stack_has_function(refused_at, "zip_fopen") ||
            (account->lost_refused_block && stack_has_library(refused_at, "libglpk")));
}

static bool ends_alike(const outcome *got, const outcome *expected) {
    return got->status == expected->status &&
           (got->status == ND_OK || strcmp(got->error.message, expected->error.message) == 0);
}

static void judge(sweeper *self, const outcome *got) {
    const bool gave_up = got->status == ND_SYSTEM_FAILURE && strstr(got->error.message, "memory");
    const char *wrong_file = folder_wrong_file(&got->files, &self->expected.files, gave_up);
    const char *lost_file = folder_lost_file(&got->files, &self->expected.files, gave_up);
    if (got->account.leaked_blocks != 0 && !is_others_leak(&self->refused_at, &got->account)) {
        note_fault(self, "leaks memory", "");
    } else if (got->account.leaked_descriptors != 0) {
        note_fault(self, "leaks a descriptor", "");
    } else if (!gave_up && !ends_alike(got, &self->expected)) {
        note_fault(self, "ends wrongly: ", got->status == ND_OK ? "ok" : got->error.message);
    } else if (wrong_file != NULL) {
        note_fault(self, "leaves a wrong file: ", wrong_file);
    } else if (lost_file != NULL) {
        note_fault(self, "loses a file: ", lost_file);
    } else if (got->account.request_count < self->refused[self->trial / 2].request) {
        note_fault(self, "does not repeat its requests", "");
    }
}

static void pass_on(const sweeper *self, FILE *messages) {
    rewind(messages);
    for (int byte = 0; self->title != NULL && (byte = getc(messages)) != EOF;) {
        putc(byte, stderr);
    }
}

static _Noreturn void run_trials(sweeper *self, FILE *messages) {
    dup2(fileno(messages), STDERR_FILENO);
    for (; self->trial < 2 * self->report.refused_count; self->trial++) {
        outcome got;
        const off_t printed_size = lseek(STDERR_FILENO, 0, SEEK_END);
        alarm(HANG_S);
        run(self, refuse_in_turn, &got);
        judge(self, &got);
        if (lseek(STDERR_FILENO, 0, SEEK_END) != printed_size) {
            note_fault(self, "prints", "");
        }
    }
    _exit(EXIT_SUCCESS);
}

/* After a crash, another process goes on with the next trial. */
static void run_trials_apart(sweeper *self) {
    while (self->trial < 2 * self->report.refused_count) {
        FILE *messages = tmpfile();
        fflush(stdout);
        const pid_t child = messages == NULL ? -1 : fork();
        if (child == 0) {
            run_trials(self, messages);
        }
        if (child < 0 || waitpid(child, NULL, 0) != child) {
            abort();
        }
        pass_on(self, messages);
        fclose(messages);
        if (self->trial < 2 * self->report.refused_count) {
            folder_files left;
            folder_take_output(&left);
            note_fault(self, "crashes or hangs", "");
            self->trial++;
        }
    }
}

sweep_report sweep(const char *title, sweep_kind kind, sweep_subject *subject,
                   const void *context) {
    sweeper *self =
        mmap(NULL, sizeof *self, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (self == MAP_FAILED) {
        abort();
    }
    self->title = title;
    self->kind = kind;
    self->subject = subject;
    self->context = context;
    /* The first run also lets the libraries set up what they keep for good. */
    run(self, refuse_none, &self->expected);
    outcome again;
    run(self, choose_requests, &again);
    judge(self, &again);
    self->report.status = again.status;
    self->report.error = again.error;
    self->report.request_count = again.account.request_count;
    if (self->report.fault_count == 0) {
        run_trials_apart(self);
    }
    const sweep_report report = self->report;
    munmap(self, sizeof *self);
    return report;
}

void check_sweep(const char *title, sweep_kind kind, sweep_subject *subject, const void *context,
                 nd_status expected) {
    const bool is_widened = kind == SWEEP_NEW_CALLS && getenv("MEMORY_EXHAUSTIVE") != NULL;
    const sweep_report report =
        sweep(title, is_widened ? SWEEP_EVERY_REQUEST : kind, subject, context);
    if (!CHECK(report.status == expected)) {
        printf("# %s\n#   with memory enough: %s\n", title, report.error.message);
    }
    CHECK(report.request_count > 0);
    CHECK_TEXT(report.first_fault, "");
    if (getenv("MEMORY_RUNS") != NULL) {
        printf("# %d of %d: %s\n", report.refused_count, report.request_count, title);
    }
}
