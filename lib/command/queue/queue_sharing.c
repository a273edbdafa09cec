/* netdim queue priority, shared-buffer and polling: classes of customers that share something. */
#include <math.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/split.h"
#include "command/queue/queue_states.h"
#include "numeric/search.h"
#include "queue/single/sharing.h"

static const nd_option_spec PRIORITY_CLASS = {
    "class", "RATE:TIME[:CV2]",
    "a class's arrival rate, service time and its cv2 (1); the first is served first",
    .kind = ND_TEXT, .repeatable = true};
static const nd_option_spec BUFFER_CLASS = {
    "class", "RATE:TIME", "a class's arrival rate, and the mean service time at its server",
    .kind = ND_TEXT, .repeatable = true};
static const nd_option_spec POLLED_CLASS = {
    "class", "RATE:TIME:OVERHEAD",
    "a class's arrival rate, service time, and the time that it takes to poll it", .kind = ND_TEXT,
    .repeatable = true};
static const nd_option_spec PREEMPT = {
    "preempt", "HOW", "what becomes of a service that a higher class meets", .kind = ND_CHOICE,
    .choices = (const char *const[]){"none", "resume", "restart", NULL}};
static const nd_option_spec MEAN_TIME = {
    "mean-time",
    "TIME",
    "longest mean time: once for all classes, or once for each",
    .kind = ND_QUANTITY,
    .quantity = ND_TIME,
    .positive = true,
    .repeatable = true};
static const nd_option_spec BUFFER = {"buffer",
                                      "N",
                                      "places for all classes, with those in service",
                                      .kind = ND_QUANTITY,
                                      .quantity = ND_COUNT,
                                      .positive = true};
static const nd_option_spec BLOCKING = {"blocking",
                                        "SHARE",
                                        "most arrivals that may be lost: 0.1%",
                                        .kind = ND_QUANTITY,
                                        .quantity = ND_PROBABILITY,
                                        .positive = true,
                                        .doubt = ND_LOSS_DOUBT};

/* It lives in the result's pool. */
typedef struct {
    int count;
    nd_customer_class *classes;
    nd_class_figures *figures;
} class_list;

static nd_status parse_class(const nd_option_spec *option, char *text, nd_customer_class *kind,
                             nd_error *error) {
    const char *rate = nd_next_part(&text, ":");
    const char *time = nd_next_part(&text, ":");
    const char *third = nd_next_part(&text, ":");
    const bool is_polled = option == &POLLED_CLASS;
    if (time == NULL || nd_next_part(&text, ":") != NULL ||
        (third == NULL ? is_polled : option == &BUFFER_CLASS)) {
        return ND_FAIL(error, "write it as %s", option->value_name);
    }
    kind->service_cv2 = 1;
    ND_TRY(nd_quantity_parse(ND_FREQUENCY, rate, &kind->arrival_per_s, error));
    ND_TRY(nd_quantity_parse(ND_TIME, time, &kind->service_s, error));
    if (kind->service_s == 0) {
        return ND_FAIL(error, "the service time must be above 0");
    }
    if (third == NULL) {
        return ND_OK;
    }
    return is_polled ? nd_quantity_parse(ND_TIME, third, &kind->overhead_s, error)
                     : nd_quantity_parse(ND_NUMBER, third, &kind->service_cv2, error);
}

static int count_values(const nd_arguments *arguments, const nd_option_spec *option) {
    int count = 0;
    for (int at = 0; at < arguments->count; at++) {
        count += arguments->items[at].option == option;
    }
    return count;
}

static nd_status read_classes(const nd_arguments *arguments, const nd_option_spec *option,
                              nd_pool *pool, class_list *list, nd_error *error) {
    const int count = count_values(arguments, option);
    if (count == 0) {
        return ND_FAIL(error, "give --class %s for each class", option->value_name);
    }
    *list = (class_list){count, ND_NEW(pool, nd_customer_class, count),
                         ND_NEW(pool, nd_class_figures, count)};
    const nd_argument *value = NULL;
    for (int at = 0; at < count; at++) {
        value = nd_next_given(arguments, option, value);
        char *text = nd_pool_text(pool, value->text, strlen(value->text));
        ND_TRY_MEMORY(!pool->failed, error);
        const nd_status status = parse_class(option, text, &list->classes[at], error);
        if (status != ND_OK) {
            nd_error_place(error, "--class %.100s", value->text);
            return status;
        }
    }
    return ND_OK;
}

enum { CLASS, UTILIZATION, THROUGHPUT, IN_SYSTEM, TIME, WAIT, CLASS_COLUMNS };

static const nd_column CLASS_FIGURES[CLASS_COLUMNS] = {
    [CLASS] = ND_TEXT_COLUMN("id", "class"),
    [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
    [THROUGHPUT] = ND_NUMBER_COLUMN("throughput_per_s", "throughput", ND_FREQUENCY),
    [IN_SYSTEM] = ND_NUMBER_COLUMN("mean_in_system", "in system", ND_NUMBER),
    [TIME] = ND_NUMBER_COLUMN("mean_time_s", "mean time", ND_TIME),
    [WAIT] = ND_NUMBER_COLUMN("mean_wait_s", "mean wait", ND_TIME),
};

/* Adds the table, and returns the figures over all classes, with their utilizations added up. */
static nd_queue_figures add_classes(const class_list *list, nd_result *result) {
    nd_table *table = nd_result_add_table(result, "classes", CLASS_FIGURES, CLASS_COLUMNS);
    nd_queue_figures all = {0};
    for (int at = 0; at < list->count; at++) {
        const nd_class_figures *own = &list->figures[at];
        nd_table_add_row(table, 0);
        nd_row_text(table, CLASS, nd_pool_format(&result->pool, "%d", at + 1));
        nd_row_number(table, UTILIZATION, own->utilization);
        nd_row_number(table, THROUGHPUT, own->throughput_per_s);
        nd_row_number(table, IN_SYSTEM, own->mean_in_system);
        nd_row_number(table, TIME, own->mean_wait_s + list->classes[at].service_s);
        nd_row_number(table, WAIT, own->mean_wait_s);
        all.utilization += own->utilization;
        all.throughput_per_s += own->throughput_per_s;
        all.mean_in_system += own->mean_in_system;
        all.mean_in_queue +=
            isinf(own->mean_in_system) ? INFINITY : own->throughput_per_s * own->mean_wait_s;
    }
    all.unstable = isinf(all.mean_in_system);
    all.mean_time_s = all.mean_in_system / all.throughput_per_s;
    all.mean_wait_s = all.mean_in_queue / all.throughput_per_s;
    return all;
}

typedef struct {
    class_list list;
    nd_preemption preemption;
    double *targets_s;
    nd_customer_class *slowed; /* room for the classes at another speed */
} priority_queue;

/* The first class that misses its target when every service takes `factor` times as long. */
static int first_miss(const priority_queue *queue, double factor, double tolerance) {
    const class_list *list = &queue->list;
    for (int at = 0; at < list->count; at++) {
        queue->slowed[at] = list->classes[at];
        queue->slowed[at].service_s *= factor;
    }
    nd_priority_solve(queue->slowed, list->count, queue->preemption, list->figures);
    for (int at = 0; at < list->count; at++) {
        const double time_s = list->figures[at].mean_wait_s + queue->slowed[at].service_s;
        if (!(time_s <= queue->targets_s[at] * (1 + tolerance))) {
            return at;
        }
    }
    return ND_NONE;
}

static bool meets_targets(double factor, const void *queue) {
    return first_miss(queue, factor, 0) == ND_NONE;
}

static nd_status judge_priorities(const nd_arguments *arguments, priority_queue *queue,
                                  nd_result *result, nd_error *error) {
    const int count = queue->list.count;
    const int given = count_values(arguments, &MEAN_TIME);
    if (given != 1 && given != count) {
        return ND_FAIL(error, "--mean-time: give it once, or once for each --class");
    }
    queue->targets_s = ND_NEW(&result->pool, double, count);
    queue->slowed = ND_NEW(&result->pool, nd_customer_class, count);
    ND_TRY_MEMORY(!result->pool.failed, error);
    const nd_argument *value = NULL;
    for (int at = 0; at < count; at++) {
        value = nd_next_given(arguments, &MEAN_TIME, given == 1 ? NULL : value);
        queue->targets_s[at] = value->number;
    }
    const int missed = first_miss(queue, 1, ND_TOLERANCE);
    const double speed = 1 / nd_greatest_real(meets_targets, queue);
    nd_summary_number(result, "required_speed_factor", "speed needed", ND_NUMBER, speed);
    if (missed != ND_NONE) {
        result->ok = false;
        nd_result_say(result, "Class %d misses its target.", missed + 1);
    }
    nd_result_say(result, "The targets need a server %s times as fast.",
                  nd_show(ND_NUMBER, speed).text);
    return ND_OK;
}

static void report_priorities(const priority_queue *queue, nd_result *result) {
    static const char *const RULES[] = {
        [ND_PREEMPT_NONE] = "a service is never interrupted (--preempt)",
        [ND_PREEMPT_RESUME] = "an interrupted service goes on where it stopped",
        [ND_PREEMPT_RESTART] = "an interrupted service starts again, and is as long as before; "
                               "service times are gamma distributed"};
    const class_list *list = &queue->list;
    nd_queue_figures all = add_classes(list, result);
    double offered = 0;
    int first_unbounded = ND_NONE;
    for (int at = list->count - 1; at >= 0; at--) {
        offered += list->classes[at].arrival_per_s * list->classes[at].service_s;
        first_unbounded = isinf(list->figures[at].mean_in_system) ? at : first_unbounded;
    }
    all.empty_probability = all.unstable ? NAN : 1 - all.utilization;
    all.utilization = fmax(all.utilization, offered);
    nd_queue_summary(result, &all);
    nd_notes_add(&result->assumptions, "Poisson arrivals at one server; a class without a cv2 has "
                                       "exponential service times");
    nd_notes_add(&result->assumptions, "%s", RULES[queue->preemption]);
    if (all.unstable) {
        nd_result_verdict(result, "Unstable: from class %d down the mean time is unbounded.",
                          first_unbounded + 1);
    }
    if (first_unbounded != 0) {
        const double time_s = list->figures[0].mean_wait_s + list->classes[0].service_s;
        nd_result_say(result, "Class 1 spends %s in the system.", nd_show(ND_TIME, time_s).text);
    }
}

static nd_status answer_priority(const nd_arguments *arguments, nd_result *result,
                                 nd_error *error) {
    priority_queue queue = {
        .preemption = (nd_preemption)nd_given_choice(arguments, &PREEMPT, ND_PREEMPT_NONE)};
    ND_TRY(read_classes(arguments, &PRIORITY_CLASS, &result->pool, &queue.list, error));
    nd_priority_solve(queue.list.classes, queue.list.count, queue.preemption, queue.list.figures);
    report_priorities(&queue, result);
    return nd_given(arguments, &MEAN_TIME) ? judge_priorities(arguments, &queue, result, error)
                                           : ND_OK;
}

static void report_buffer(const class_list *list, const nd_shared_buffer *buffer,
                          nd_result *result) {
    nd_queue_figures all = add_classes(list, result);
    all.utilization /= list->count;
    all.blocking = buffer->blocking;
    all.empty_probability = buffer->empty_probability;
    nd_summary_number(result, "buffer", "places", ND_COUNT, buffer->places);
    nd_queue_summary(result, &all);
    nd_result_verdict(result, "A shared buffer of %.0f place%s loses %s of the arrivals.",
                      buffer->places, nd_plural(buffer->places),
                      nd_show(ND_PROBABILITY, buffer->blocking).text);
}

static void report_no_buffer(double least_blocking, nd_result *result) {
    nd_queue_figures figures = ND_UNKNOWN_FIGURES;
    figures.blocking = least_blocking;
    result->ok = false;
    nd_result_add_table(result, "classes", CLASS_FIGURES, CLASS_COLUMNS);
    nd_summary_number(result, "buffer", "places", ND_COUNT, INFINITY);
    nd_queue_summary(result, &figures);
    nd_result_verdict(
        result,
        "No buffer will do: an overloaded server fills any, and %s of the arrivals are lost.",
        nd_show(ND_PROBABILITY, least_blocking).text);
}

/* A buffer of no `places` has no states, but the same keys. */
static nd_status report_states(const nd_arguments *arguments, const class_list *list, int places,
                               nd_table *table, nd_result *result, nd_error *error) {
    const double count = nd_given_number(arguments, &ND_STATE_COUNT, NAN);
    if (places == 0 || (table == NULL && isnan(count))) {
        nd_queue_summarize_count(NULL, count, result);
        return ND_OK;
    }
    nd_pool pool = {0};
    nd_distribution taken;
    const bool has_room =
        nd_shared_buffer_states(list->classes, list->count, places, &pool, &taken);
    if (has_room) {
        const nd_queue_states states = nd_queue_states_of(&taken, places);
        nd_queue_summarize_count(&states, count, result);
        if (table != NULL) {
            nd_queue_list_states(&states, table);
        }
    }
    nd_pool_free(&pool);
    return ND_MEMORY_STATUS(has_room, error);
}

static nd_status answer_buffer(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    class_list list;
    ND_TRY(read_classes(arguments, &BUFFER_CLASS, &result->pool, &list, error));
    const bool is_sought = !nd_given(arguments, &BUFFER);
    const double places = nd_given_number(arguments, &BUFFER, ND_MOST_SHARED_PLACES);
    const double target = nd_given_number(arguments, &BLOCKING, NAN);
    if (is_sought && isnan(target)) {
        return ND_FAIL(error, "give --buffer, or a --blocking to find it for");
    }
    if (places > ND_MOST_SHARED_PLACES) {
        return ND_FAIL(error, "--buffer: the most is %d", ND_MOST_SHARED_PLACES);
    }
    nd_notes_add(&result->assumptions, "Poisson arrivals, an exponential server for each class, "
                                       "and any class may take every place");
    nd_table *states = nd_queue_wants_states(arguments) ? nd_queue_add_states(result) : NULL;
    result->is_summary_main = states == NULL;
    const double least = nd_shared_buffer_floor(list.classes, list.count);
    if (is_sought && least >= target) {
        report_no_buffer(least, result);
        return report_states(arguments, &list, 0, states, result, error);
    }
    const nd_shared_buffer buffer = nd_shared_buffer_solve(list.classes, list.count, (int)places,
                                                           is_sought ? target : NAN, list.figures);
    report_buffer(&list, &buffer, result);
    if (nd_exceeds(buffer.blocking, target)) {
        result->ok = false;
        nd_result_say(result, "That misses the target of %s%s.",
                      nd_show(ND_PROBABILITY, target).text,
                      is_sought ? ", and no larger buffer is tried" : "");
    }
    return report_states(arguments, &list, (int)buffer.places, states, result, error);
}

enum { POLLED, POLLED_UTILIZATION, PER_VISIT, VISIT_TIME, VISIT_COLUMNS };

static void add_visits(const class_list *list, double cycle_s, nd_result *result) {
    static const nd_column COLUMNS[VISIT_COLUMNS] = {
        [POLLED] = ND_TEXT_COLUMN("id", "class"),
        [POLLED_UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
        [PER_VISIT] = ND_NUMBER_COLUMN("served_per_visit", "served a visit", ND_NUMBER),
        [VISIT_TIME] = ND_NUMBER_COLUMN("mean_visit_s", "serving time a visit", ND_TIME),
    };
    nd_table *table = nd_result_add_table(result, "classes", COLUMNS, VISIT_COLUMNS);
    for (int at = 0; at < list->count; at++) {
        const nd_customer_class *kind = &list->classes[at];
        const double served = kind->arrival_per_s > 0 ? kind->arrival_per_s * cycle_s : 0;
        nd_table_add_row(table, 0);
        nd_row_text(table, POLLED, nd_pool_format(&result->pool, "%d", at + 1));
        nd_row_number(table, POLLED_UTILIZATION, kind->arrival_per_s * kind->service_s);
        nd_row_number(table, PER_VISIT, served);
        nd_row_number(table, VISIT_TIME, served * kind->service_s);
    }
}

static nd_status answer_polling(const nd_arguments *arguments, nd_result *result, nd_error *error) {
    class_list list;
    ND_TRY(read_classes(arguments, &POLLED_CLASS, &result->pool, &list, error));
    for (int at = 0; at < list.count; at++) {
        list.classes[at].service_cv2 = nd_given_number(arguments, &ND_SERVICE_CV2, 1);
    }
    const nd_polling polling = nd_polling_solve(list.classes, list.count);
    add_visits(&list, polling.cycle_s, result);
    result->is_summary_main = true;
    nd_summary_number(result, "utilization", "utilization", ND_UTILIZATION, polling.utilization);
    nd_summary_number(result, "cycle_s", "mean cycle", ND_TIME, polling.cycle_s);
    nd_summary_number(result, "mean_wait_by_load_s", "mean wait, by load", ND_TIME,
                      polling.load_weighted_wait_s);
    nd_notes_add(&result->assumptions,
                 "each visit empties its queue; for the wait, arrivals are "
                 "Poisson, overheads constant, and service times have a cv2 of %g (--service-cv2)",
                 list.classes[0].service_cv2);
    result->ok = isfinite(polling.cycle_s);
    if (result->ok) {
        nd_result_verdict(result, "A polling cycle takes %s on average.",
                          nd_show(ND_TIME, polling.cycle_s).text);
    } else {
        nd_result_verdict(result, "Unstable: service alone needs %s of the server's time.",
                          nd_show(ND_UTILIZATION, polling.utilization).text);
    }
    return ND_OK;
}

static const nd_option_group PRIORITY_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&PRIORITY_CLASS, &PREEMPT, &MEAN_TIME, NULL}};
static const nd_option_group BUFFER_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&BUFFER_CLASS, &BUFFER, &BLOCKING, &ND_STATE_COUNT,
                                               &ND_STATES, NULL}};
static const nd_option_group POLLING_OPTIONS = {
    "Options", (const nd_option_spec *const[]){&POLLED_CLASS, &ND_SERVICE_CV2, NULL}};

const nd_command ND_QUEUE_PRIORITY = {
    .name = "queue priority",
    .summary = "one server, and classes that it serves in order of priority",
    .description = "Find each class's delay at one server with priorities. With --mean-time, also "
                   "find how fast the server must be.",
    .example = "queue priority --class 300:1ms:0 --class 50:10ms --preempt resume",
    .groups = {&PRIORITY_OPTIONS},
    .answer = answer_priority,
};

const nd_command ND_QUEUE_SHARED_BUFFER = {
    .name = "queue shared-buffer",
    .summary = "a server for each class, and one pool of places",
    .description =
        "Find the loss of a buffer that several servers share, or the buffer for a loss.",
    .example = "queue shared-buffer --class 500:1ms --class 800:1ms --blocking 0.1%",
    .groups = {&BUFFER_OPTIONS},
    .answer = answer_buffer,
};

const nd_command ND_QUEUE_POLLING = {
    .name = "queue polling",
    .summary = "one server that visits queues in turn",
    .description = "Find the cycle time and the wait of a server that polls queues in turn.",
    .example = "queue polling --class 20:10ms:1ms --class 10:30ms:4ms",
    .groups = {&POLLING_OPTIONS},
    .answer = answer_polling,
};
