#include "traffic/records/fields.h"

#include <string.h>

#include "base/text/words.h"
#include "traffic/records/duration.h"

static const char *const FIELDS[ND_CALL_FIELDS] = {
    [ND_ANSWER_FIELD] = ("|answer|answered|answer_time|answer_stamp|answer_epoch|answered_at|"
                         "time_answered|date_time_connect|connect_time|connected_at|connect|"),
    [ND_TALK_FIELD] = ND_TALK_SPELLINGS,
    [ND_UNIT_FIELD] = "|unit|units|duration_unit|time_unit|",
    [ND_INTERNAL_FIELD] = "|is_internal|internal|internal_call|",
    [ND_DIRECTION_FIELD] = "|direction|call_direction|dir|",
    [ND_KIND_FIELD] =
        "|call_type|type|kind|call_kind|category|call_category|type_of_call|call_class|scope|",
    [ND_CALL_ID_FIELD] = "|call_id|global_call_id_call_id|linked_id|",
    [ND_ZONE_FIELD] = "|time_zone|tz|utc_offset|gmt_offset|tz_offset|zone|",
    [ND_UNIQUE_ID_FIELD] = "|unique_id|",
    [ND_CALLER_FIELD] = "|src|caller_id_number|",
    [ND_CALLED_FIELD] = "|dst|destination_number|",
    [ND_CONTEXT_FIELD] = "|dcontext|context|",
    [ND_APPLICATION_FIELD] = "|last_app|",
    [ND_TARGET_FIELD] = "|last_data|",
    [ND_UUID_FIELD] = "|uuid|",
    [ND_FAR_UUID_FIELD] = "|bleg_uuid|",
    [ND_CONTINUATION_FIELD] = "|continuation|",
    [ND_PARTY_FIELD] = "|party1_device|",
    [ND_PARTY_NAME_FIELD] = "|party1_name|",
    [ND_FAR_PARTY_FIELD] = "|party2_device|",
    [ND_FAR_PARTY_NAME_FIELD] = "|party2_name|",
    [ND_DEVICE_FIELD] = "|orig_device_name|",
    [ND_FAR_DEVICE_FIELD] = "|dest_device_name|",
    [ND_LEG_FIELD] = "|orig_leg_call_identifier|",
    [ND_FAR_LEG_FIELD] = "|dest_leg_identifier|dest_leg_call_identifier|",
    [ND_FROM_NUMBER_FIELD] = "|from_no|",
    [ND_FROM_LINE_FIELD] = "|from_dn|",
    [ND_TO_NUMBER_FIELD] = "|to_no|",
    [ND_TO_LINE_FIELD] = "|to_dn|",
    [ND_FINAL_NUMBER_FIELD] = "|final_number|",
    [ND_FINAL_LINE_FIELD] = "|final_dn|",
};

/* What a call does on its trunk besides talk. The first WAITS of them come before the answer. */
enum { WAITS = 3 };
static const char *const PARTS[ND_MOST_PARTS] = {
    "|ring_time|ring|ringing|ringing_time|ring_duration|ringing_duration|alert_time|"
    "alerting_time|alerting_duration|time_to_answer|",
    "|queue_time|queue_duration|queued_time|queuing_time|queueing_time|time_in_queue|q_time|"
    "queue_wait|queue_wait_time|wait|wait_time|waiting|waiting_time|wait_duration|",
    "|ivr_time|menu_time|ivr_duration|time_in_ivr|vru_time|",
    "|hold_time|hold|held|held_time|hold_duration|on_hold|on_hold_time|time_on_hold|",
    "|park_time|park|parked|parked_time|park_duration|",
};

/* With a unit, as in "queue (s)", these too are lengths rather than names. */
static const char *const PARTS_WITH_UNIT[ND_MOST_PARTS] = {"|alerting|", "|queue|queued|", "|ivr|",
                                                           "|holding|", "|parking|"};

int nd_call_column_find(const nd_call_header *head, const char *spellings) {
    for (int column = 0; column < head->count; column++) {
        nd_heading heading;
        nd_duration_heading(head->names[column], &heading);
        if (nd_heading_is(&heading, spellings)) {
            return column;
        }
    }
    return ND_NONE;
}

void nd_call_fields_find(const nd_call_header *head, nd_call_layout *layout) {
    int *fields = layout->fields;
    for (int at = 0; at < ND_CALL_FIELDS; at++) {
        fields[at] = layout->is_counts ? ND_NONE : nd_call_column_find(head, FIELDS[at]);
    }
    layout->parties =
        layout->is_named[ND_CHANNEL_COLUMN] ? ND_PLAIN_PARTIES
        : fields[ND_PARTY_FIELD] != ND_NONE && fields[ND_FAR_PARTY_FIELD] != ND_NONE
            ? ND_IP_OFFICE_PARTIES
        : fields[ND_DEVICE_FIELD] != ND_NONE || fields[ND_FAR_DEVICE_FIELD] != ND_NONE
            ? ND_CUCM_PARTIES
        : fields[ND_FROM_NUMBER_FIELD] != ND_NONE && fields[ND_TO_NUMBER_FIELD] != ND_NONE
            ? ND_THREE_CX_PARTIES
            : ND_PLAIN_PARTIES;
}

static int find_part(const nd_call_header *head, int part) {
    const int column = nd_call_column_find(head, PARTS[part]);
    const int other = nd_call_column_find(head, PARTS_WITH_UNIT[part]);
    nd_heading heading;
    return column == ND_NONE && other != ND_NONE &&
                   nd_duration_heading(head->names[other], &heading) > 0
               ? other
               : column;
}

static bool is_used(const nd_call_layout *layout, int column) {
    for (int at = 0; at < layout->part_count; at++) {
        if (layout->parts[at].column == column) {
            return true;
        }
    }
    return column == layout->columns[ND_DURATION_COLUMN] ||
           column == layout->columns[ND_START_COLUMN];
}

static void append(nd_column_names *names, const char *name) {
    nd_join(names->text, sizeof names->text, "+", "%.40s", name);
}

/* Takes the parts that the duration leaves out, or may; and lists the others that could count. */
static void take_parts(const nd_call_header *head, nd_call_layout *layout, bool is_whole,
                       nd_column_names *unused) {
    const bool is_named = layout->is_named[ND_DURATION_COLUMN];
    const bool has_end = layout->columns[ND_END_COLUMN] != ND_NONE;
    layout->are_parts_open = !is_named && !layout->is_talk;
    for (int part = 0; part < ND_MOST_PARTS && !is_whole; part++) {
        const int column = find_part(head, part);
        if (column == ND_NONE || is_used(layout, column)) {
            continue;
        }
        if (!is_named && (layout->is_talk || (part < WAITS && !has_end))) {
            layout->parts[layout->part_count++].column = column;
            layout->has_wait |= part < WAITS;
        } else if (!has_end) {
            append(unused, head->names[column]);
        }
    }
}

/* Whether a heading that is not known, such as "Transfer Time", may be time on the trunk. */
static bool seems_a_part(const char *name) {
    static const char *const OFF_TRUNK[] = {"wrap", "acw",  "after", "total", "handl",
                                            "bill", "date", "start", "end"};
    nd_heading heading;
    const bool has_unit = nd_duration_heading(name, &heading) > 0;
    for (int at = 0; at < ND_COUNT_OF(OFF_TRUNK); at++) {
        if (strstr(heading.name, OFF_TRUNK[at]) != NULL) {
            return false;
        }
    }
    const char *last = strrchr(heading.name, '_');
    return has_unit ||
           (last != NULL && (strcmp(last, "_time") == 0 || strcmp(last, "_duration") == 0));
}

static void list_strange_parts(const nd_call_header *head, const nd_call_layout *layout,
                               nd_column_names *unused) {
    for (int column = 0; column < head->count; column++) {
        if (!is_used(layout, column) && column != layout->fields[ND_ANSWER_FIELD] &&
            seems_a_part(head->names[column])) {
            append(unused, head->names[column]);
        }
    }
}

static void describe_parts(const nd_call_header *head, nd_call_layout *layout) {
    for (int at = 0; at < layout->part_count; at++) {
        nd_heading heading;
        const char *name = head->names[layout->parts[at].column];
        layout->parts[at].unit_s = nd_duration_heading(name, &heading);
        append(&layout->part_names, name);
    }
}

void nd_call_parts_choose(const nd_call_header *head, nd_call_layout *layout, nd_notes *assumptions,
                          nd_notes *warnings) {
    const int column = layout->columns[ND_DURATION_COLUMN];
    const int *fields = layout->fields;
    const char *name = head->names[column];
    nd_heading heading;
    nd_duration_heading(name, &heading);
    append(&layout->duration_name, name);
    /* These three makers count a duration from the answer, whatever they call it. */
    layout->is_talk = nd_heading_is(&heading, ND_TALK_SPELLINGS) ||
                      layout->parties != ND_PLAIN_PARTIES ||
                      nd_call_column_find(head, "|date_time_origination|") != ND_NONE;
    const bool is_whole =
        !layout->is_talk && (fields[ND_TALK_FIELD] != ND_NONE ||
                             nd_heading_is(&heading, "|total_duration|total_time|holding_time|"));
    nd_column_names unused = {""};
    take_parts(head, layout, is_whole, &unused);
    describe_parts(head, layout);
    if (layout->is_talk && layout->parties == ND_PLAIN_PARTIES &&
        layout->columns[ND_END_COLUMN] == ND_NONE && !layout->is_named[ND_DURATION_COLUMN]) {
        list_strange_parts(head, layout, &unused);
    }
    const bool lacks_wait = layout->columns[ND_END_COLUMN] == ND_NONE && !layout->has_wait &&
                            !is_whole && !layout->is_named[ND_DURATION_COLUMN];
    const bool has_answer = fields[ND_ANSWER_FIELD] != ND_NONE &&
                            fields[ND_ANSWER_FIELD] != layout->columns[ND_START_COLUMN];
    layout->waits_for_answer = lacks_wait && has_answer && layout->is_talk;
    if (layout->part_count > 0 && !layout->are_parts_open) {
        nd_notes_add(assumptions, "a call lasts for \"%s+%s\"", layout->duration_name.text,
                     layout->part_names.text);
    }
    nd_notes_add_if(warnings, *unused.text != '\0',
                    "\"%s\" is not counted: if \"%.40s\" leaves it out, give --duration "
                    "\"%.40s%s%s+%s\"",
                    unused.text, name, name, layout->part_count > 0 ? "+" : "",
                    layout->part_names.text, unused.text);
    if (layout->waits_for_answer) {
        nd_notes_add(assumptions, "a call lasts until \"%.40s\", and then for \"%.40s\"",
                     head->names[fields[ND_ANSWER_FIELD]], name);
    } else if (lacks_wait && layout->is_talk) {
        nd_notes_add(warnings, "\"%.40s\" leaves out ringing, which holds a trunk too", name);
    } else if (lacks_wait && has_answer) {
        nd_notes_add(warnings,
                     "\"%.40s\" is not used: if \"%.40s\" runs from the answer, head it \"talk "
                     "time\" to have ringing added",
                     head->names[fields[ND_ANSWER_FIELD]], name);
    }
}
