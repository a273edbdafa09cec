/* The columns of call records that no option names, and what they mean for a call's length. */
#ifndef ND_TRAFFIC_RECORDS_FIELDS_H
#define ND_TRAFFIC_RECORDS_FIELDS_H

#include "traffic/records/layout.h"
#include "traffic/records/makers.h"

/* Headings of a length that runs from the answer on. */
#define ND_TALK_SPELLINGS                                                                          \
    ("|billsec|billed|billable|billable_duration|billed_duration|talk_time|talk|talking|"          \
     "talking_time|talk_duration|connected_time|connected_duration|connect_duration|"              \
     "conversation_time|conversation|conversation_duration|speaking_time|")

/* The first column whose heading, less its unit of time, is among the spellings; or ND_NONE. */
int nd_call_column_find(const nd_call_header *head, const char *spellings);

/* Fills in the layout's fields and parties. Its columns must be known. */
void nd_call_fields_find(const nd_call_header *head, nd_call_layout *layout);

/* Decides what is added to the duration, and says so. Warns of times that are not used. */
void nd_call_parts_choose(const nd_call_header *head, nd_call_layout *layout, nd_notes *assumptions,
                          nd_notes *warnings);

#endif
