#include "traffic/records/makers.h"

#include <ctype.h>
#include <string.h>

#include "base/text/digits.h"

/* cdr_csv, with its optional columns. */
static const char *const ASTERISK[] = {
    "accountcode", "src",      "dst",      "dcontext",  "clid",        "channel",  "dstchannel",
    "lastapp",     "lastdata", "start",    "answer",    "end",         "duration", "billsec",
    "disposition", "amaflags", "uniqueid", "userfield", "peeraccount", "linkedid", "sequence"};

/* Master.csv of the sample cdr_custom.conf. */
static const char *const ASTERISK_CUSTOM[] = {
    "clid",     "src",         "dst",      "dcontext",  "channel",  "dstchannel", "lastapp",
    "lastdata", "start",       "answer",   "end",       "duration", "billsec",    "disposition",
    "amaflags", "accountcode", "uniqueid", "userfield", "sequence"};

/* The template "example" of mod_cdr_csv. Those for snom and Linksys add to it. */
static const char *const FREESWITCH[] = {"caller_id_name",
                                         "caller_id_number",
                                         "destination_number",
                                         "context",
                                         "start",
                                         "answer",
                                         "end",
                                         "duration",
                                         "billsec",
                                         "hangup_cause",
                                         "uuid",
                                         "bleg_uuid",
                                         "accountcode",
                                         "read_codec",
                                         "write_codec"};

/* The fields of SMDR that every release has. */
static const char *const IP_OFFICE[] = {
    "Call Start",     "Connected Time", "Ring Time",   "Caller",    "Direction",    "Called Number",
    "Dialled Number", "Account",        "Is Internal", "Call ID",   "Continuation", "Party1Device",
    "Party1Name",     "Party2Device",   "Party2Name",  "Hold Time", "Park Time"};

static const char *const THREE_CX[] = {"historyid",         "callid",         "duration",
                                       "time-start",        "time-answered",  "time-end",
                                       "reason-terminated", "from-no",        "to-no",
                                       "from-dn",           "to-dn",          "dial-no",
                                       "reason-changed",    "final-number",   "final-dn",
                                       "bill-code",         "bill-rate",      "bill-cost",
                                       "bill-name",         "chain",          "from-type",
                                       "to-type",           "final-type",     "from-dispname",
                                       "to-dispname",       "final-dispname", "missed-queue-calls"};

static bool is_number(const nd_table_reader *table, int column) {
    return isdigit((unsigned char)*nd_table_text(table, column));
}

static bool is_word(const nd_table_reader *table, int column) {
    return isalpha((unsigned char)*nd_table_text(table, column));
}

static bool is_stamp(const nd_table_reader *table, int column) {
    const char *text = nd_table_text(table, column);
    return strlen(text) >= 8 && nd_has_digit(text);
}

static bool is_letter_of(const nd_table_reader *table, int column, const char *letters) {
    const char *text = nd_table_text(table, column);
    return strlen(text) == 1 && strchr(letters, *text) != NULL;
}

/* A start and, three columns on, two lengths after an end or before an outcome. */
static bool has_call_at(const nd_table_reader *table, int start) {
    return is_stamp(table, start) && is_number(table, start + 3) && is_number(table, start + 4) &&
           (is_stamp(table, start + 2) || is_word(table, start + 5));
}

static bool is_asterisk(const nd_table_reader *table) {
    return has_call_at(table, 9) && table->cells.count <= ND_COUNT_OF(ASTERISK);
}

static bool is_asterisk_custom(const nd_table_reader *table) {
    return has_call_at(table, 8) && !is_number(table, 13) &&
           strchr(nd_table_text(table, 4), '/') != NULL;
}

static bool is_freeswitch(const nd_table_reader *table) {
    return has_call_at(table, 4) &&
           (table->cells.count <= ND_COUNT_OF(FREESWITCH) || is_word(table, 9));
}

static bool is_ip_office(const nd_table_reader *table) {
    return is_stamp(table, 0) && is_number(table, 1) && is_number(table, 2) &&
           is_letter_of(table, 4, "IO") && is_number(table, 10) && is_word(table, 11);
}

static bool is_three_cx(const nd_table_reader *table) {
    const char *duration = nd_table_text(table, 2);
    return (*duration == '\0' || strchr(duration, ':') != NULL) && is_stamp(table, 3) &&
           is_stamp(table, 5) && is_word(table, 6) &&
           (strncmp(nd_table_text(table, 0), "Call ", 5) == 0 ||
            strchr(nd_table_text(table, 1), '_') != NULL);
}

const nd_call_header *nd_maker_header(const nd_table_reader *table) {
    static const struct {
        bool (*fits)(const nd_table_reader *);
        nd_call_header header;
    } MAKERS[] = {
        {is_asterisk,
         {ASTERISK, ND_COUNT_OF(ASTERISK), "Asterisk",
          "Asterisk writes its times in UTC if cdr.conf has usegmtime=yes, as its sample does"}},
        {is_asterisk_custom, {ASTERISK_CUSTOM, ND_COUNT_OF(ASTERISK_CUSTOM), "cdr_custom", NULL}},
        {is_freeswitch, {FREESWITCH, ND_COUNT_OF(FREESWITCH), "FreeSWITCH", NULL}},
        {is_ip_office, {IP_OFFICE, ND_COUNT_OF(IP_OFFICE), "IP Office", NULL}},
        {is_three_cx, {THREE_CX, ND_COUNT_OF(THREE_CX), "3CX", NULL}},
    };
    for (int at = 0; at < ND_COUNT_OF(MAKERS); at++) {
        if (MAKERS[at].fits(table)) {
            return &MAKERS[at].header;
        }
    }
    return NULL;
}
