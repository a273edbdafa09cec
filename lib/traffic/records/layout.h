/* Which column of a table of calls is which. */
#ifndef ND_TRAFFIC_RECORDS_LAYOUT_H
#define ND_TRAFFIC_RECORDS_LAYOUT_H

#include "traffic/traffic.h"

/* Columns that are known by their headings alone. */
typedef enum {
    ND_ANSWER_FIELD,
    ND_TALK_FIELD,
    ND_UNIT_FIELD, /* of the duration */
    ND_INTERNAL_FIELD,
    ND_DIRECTION_FIELD,
    ND_KIND_FIELD,
    ND_CALL_ID_FIELD,
    ND_ZONE_FIELD,
    /* Asterisk and FreeSWITCH */
    ND_UNIQUE_ID_FIELD,
    ND_CALLER_FIELD,
    ND_CALLED_FIELD,
    ND_CONTEXT_FIELD,
    ND_APPLICATION_FIELD,
    ND_TARGET_FIELD,
    ND_UUID_FIELD,
    ND_FAR_UUID_FIELD,
    /* IP Office */
    ND_CONTINUATION_FIELD,
    ND_PARTY_FIELD,
    ND_PARTY_NAME_FIELD,
    ND_FAR_PARTY_FIELD,
    ND_FAR_PARTY_NAME_FIELD,
    /* CUCM */
    ND_DEVICE_FIELD,
    ND_FAR_DEVICE_FIELD,
    ND_LEG_FIELD,
    ND_FAR_LEG_FIELD,
    /* 3CX */
    ND_FROM_NUMBER_FIELD,
    ND_FROM_LINE_FIELD,
    ND_TO_NUMBER_FIELD,
    ND_TO_LINE_FIELD,
    ND_FINAL_NUMBER_FIELD,
    ND_FINAL_LINE_FIELD,
    ND_CALL_FIELDS,
} nd_call_field;

/* How a row names the two ends of its call. */
typedef enum {
    ND_PLAIN_PARTIES, /* by channels, or not at all */
    ND_IP_OFFICE_PARTIES,
    ND_CUCM_PARTIES,
    ND_THREE_CX_PARTIES,
} nd_call_parties;

enum { ND_MOST_PARTS = 5 };

/* Headings for a message, joined by +. */
typedef struct {
    char text[ND_MOST_PARTS * 41 + 1];
} nd_column_names;

typedef struct {
    int columns[ND_COLUMN_ROLES];        /* or ND_NONE */
    bool is_named[ND_COLUMN_ROLES];      /* by the user */
    double duration_unit_s, hold_unit_s; /* that their headings give, or 0 */
    double usage_unit_s;                 /* 0 for erlangs */
    bool is_counts;
    bool counts_seizures;       /* and not the attempts that overflowed */
    bool is_by_trunk;           /* the groups come from the names of the channels */
    int fields[ND_CALL_FIELDS]; /* or ND_NONE */
    nd_call_parties parties;
    /* Lengths that add to the duration, such as ringing and holding. */
    struct {
        int column;
        double unit_s;
    } parts[ND_MOST_PARTS];
    int part_count;
    nd_column_names duration_name, part_names;
    bool are_parts_open;   /* the duration may hold them already */
    bool has_wait;         /* one of them comes before the answer */
    bool is_talk;          /* the duration runs from the answer */
    bool waits_for_answer; /* only the time of the answer tells for how long a call rang */
} nd_call_layout;

/* Reads up to the first row of data, and lists what it took for granted. */
nd_status nd_call_layout_find(nd_table_reader *table, const nd_traffic_options *options,
                              nd_call_layout *layout, nd_notes *assumptions, nd_notes *warnings,
                              nd_error *error);

/* Moves to the next row of data. At the end, the row has no cells. */
nd_status nd_call_row_next(nd_table_reader *table, const nd_call_layout *layout, nd_error *error);

/* Whether the row at hand gives the units of the lengths, and no call. If so the layout takes them.
 */
bool nd_call_units_take(const nd_table_reader *table, nd_call_layout *layout);

#endif
