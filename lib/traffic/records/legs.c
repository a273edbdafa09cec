#include "traffic/records/legs.h"

#include <string.h>
#include <strings.h>

#include "base/text/digits.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

enum { LONGEST_EXTENSION = 5 };

typedef struct {
    const nd_table_reader *table;
    const nd_call_layout *layout;
} call_row;

static const char *field(const call_row *in, nd_call_field which) {
    return nd_table_text(in->table, in->layout->fields[which]);
}

static bool has_field(const call_row *in, nd_call_field which) {
    return in->layout->fields[which] != ND_NONE;
}

static bool starts_with(const char *text, const char *start) {
    /* Every row is asked a dozen times, and the first letter mostly tells. */
    return (*text | 0x20) == (*start | 0x20) && strncasecmp(text, start, strlen(start)) == 0;
}

/* FNV-1a, going on from `hash`. It is 0 only for no text at all. */
static uint64_t hash_on(uint64_t hash, const char *text) {
    if (*text == '\0') {
        return hash;
    }
    for (hash ^= 0xcbf29ce484222325U; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U;
    }
    return hash == 0 ? 1 : hash;
}

/* 0 for what stands in for a missing identifier, such as "0" or "n/a", and for a long one that a
 * spreadsheet has rounded to 1.77E+15. */
static uint64_t id_hash(const char *text) {
    return *text == '\0' || strpbrk(text, "123456789") == NULL || strstr(text, "E+") != NULL ||
                   strstr(text, "e+") != NULL
               ? 0
               : hash_on(0, text);
}

static uint32_t call_of(uint64_t hash) {
    return hash == 0 ? 0 : (uint32_t)(hash >> 32) | 1U;
}

static bool is_extension(const char *number) {
    const size_t length = strlen(number);
    return length <= LONGEST_EXTENSION && strspn(number, DIGITS "*#") == length;
}

static bool is_short_number(const char *number) {
    return strlen(number) >= 3 && is_extension(number);
}

/* Asterisk. */

/* The length of PJSIP/carrier in PJSIP/carrier-0000002a, or of DAHDI/i1 in DAHDI/i1/5550100-2a. */
static size_t peer_length(const char *channel) {
    const char *slash = strchr(channel, '/');
    const char *end = slash == NULL ? NULL : strchr(slash + 1, '/');
    end = end != NULL ? end : strrchr(channel, '-');
    return end != NULL ? (size_t)(end - channel) : strlen(channel);
}

/* A phone's account is named by its extension. DAHDI/12 is a timeslot, and tells nothing. */
static nd_call_leg_kind kind_of_channel(const char *channel) {
    if (*channel == '\0' || starts_with(channel, "Local/") || starts_with(channel, "loopback/") ||
        starts_with(channel, "CBAnn/") || starts_with(channel, "Message/")) {
        return ND_NO_LEG;
    }
    const char *slash = strchr(channel, '/');
    if (slash == NULL || !(starts_with(channel, "PJSIP/") || starts_with(channel, "SIP/") ||
                           starts_with(channel, "IAX2/") || starts_with(channel, "SCCP/"))) {
        return ND_OPEN_LEG;
    }
    const size_t digits = strspn(slash + 1, DIGITS);
    return digits >= 2 && digits <= LONGEST_EXTENSION &&
                   slash + 1 + digits == channel + peer_length(channel)
               ? ND_STATION_LEG
               : ND_OPEN_LEG;
}

/* Whether Dial was given a number beside the peer: PJSIP/5550100@carrier, DAHDI/g0/5550100. */
static bool dials_out(const char *target) {
    const char *slash = target + strcspn(target, "/,&|");
    if (*slash != '/' || starts_with(target, "Local/")) {
        return false;
    }
    const char *mark = slash + 1 + strcspn(slash + 1, "/@,&|");
    return *mark == '@' || (*mark == '/' && !starts_with(mark + 1, "sip:"));
}

/* Timeslots come back with the next call. Channels with a serial number do not. */
static bool has_serial_number(const char *channel) {
    const char *dash = strrchr(channel, '-');
    return (dash != NULL && strspn(dash + 1, HEX_DIGITS) >= 4) || starts_with(channel, "DAHDI/i");
}

static bool has_inside_context(const call_row *in) {
    return strstr(field(in, ND_CONTEXT_FIELD), "internal") != NULL;
}

static void settle_asterisk(const call_row *in, nd_call_leg *near, nd_call_leg *far) {
    const char *application = field(in, ND_APPLICATION_FIELD);
    const bool is_from_inside = has_field(in, ND_CALLER_FIELD) &&
                                *field(in, ND_CALLER_FIELD) != '\0' &&
                                is_extension(field(in, ND_CALLER_FIELD));
    const size_t length = peer_length(near->device);
    far->joins_late = starts_with(application, "ConfBridge") || starts_with(application, "MeetMe");
    if (far->kind != ND_NO_LEG && dials_out(field(in, ND_TARGET_FIELD))) {
        /* Of several that ring at once, only the first is described. */
        far->kind = far->kind == ND_OPEN_LEG || strchr(field(in, ND_TARGET_FIELD), '&') == NULL
                        ? ND_TRUNK_LEG
                        : far->kind;
    } else if (is_from_inside && is_extension(field(in, ND_CALLED_FIELD)) && !far->joins_late &&
               has_inside_context(in) && near->kind != ND_NO_LEG &&
               strchr(field(in, ND_TARGET_FIELD), '/') != NULL) {
        near->kind = ND_STATION_LEG; /* phones whose accounts have names */
        far->kind = far->kind == ND_NO_LEG ? ND_NO_LEG : ND_STATION_LEG;
    }
    if (near->kind == ND_STATION_LEG && far->kind < ND_OPEN_LEG &&
        (in->layout->columns[ND_FAR_CHANNEL_COLUMN] == ND_NONE ||
         (has_field(in, ND_CALLER_FIELD) && !is_from_inside && !has_inside_context(in)))) {
        near->kind = ND_OPEN_LEG; /* a trunk may be named by a number too */
    }
    if (near->kind == ND_NO_LEG && far->kind == ND_OPEN_LEG && has_field(in, ND_TARGET_FIELD) &&
        !far->joins_late && is_extension(field(in, ND_CALLED_FIELD))) {
        far->kind = ND_STATION_LEG; /* an agent, reached through a Local channel */
    }
    if (near->kind == ND_OPEN_LEG && far->kind >= ND_OPEN_LEG && !is_from_inside &&
        (far->joins_late ||
         (length == peer_length(far->device) && strncmp(near->device, far->device, length) == 0 &&
          !starts_with(near->device, "sofia/internal")))) {
        near->kind = far->kind = ND_TRUNK_LEG;
    }
}

static nd_legs asterisk_legs(const call_row *in, const char *channel) {
    const char *far = nd_table_text(in->table, in->layout->columns[ND_FAR_CHANNEL_COLUMN]);
    nd_legs legs = {.ends = {{kind_of_channel(channel), channel, hash_on(0, channel), false},
                             {kind_of_channel(far), far, hash_on(0, far), false}}};
    settle_asterisk(in, &legs.ends[0], &legs.ends[1]);
    legs.call = call_of(id_hash(field(in, ND_UNIQUE_ID_FIELD)));
    if (legs.call == 0 && has_serial_number(channel)) {
        /* Serial numbers start again with Asterisk, so the caller must be the same too. */
        legs.call = call_of(hash_on(1, field(in, ND_CALLER_FIELD)));
    }
    legs.may_be_internal = legs.ends[1].kind != ND_TRUNK_LEG &&
                           is_short_number(field(in, ND_CALLER_FIELD)) &&
                           is_short_number(field(in, ND_CALLED_FIELD));
    legs.is_doubtful = legs.ends[0].kind == ND_OPEN_LEG && legs.ends[1].kind == ND_TRUNK_LEG &&
                       !is_extension(field(in, ND_CALLER_FIELD));
    return legs;
}

/* IP Office: a party is T and a line, E and an extension, or V and a service. */
static nd_call_leg ip_office_leg(const call_row *in, nd_call_field party, nd_call_field name) {
    const char *device = field(in, party);
    const uint64_t call = id_hash(field(in, ND_CALL_ID_FIELD));
    return (nd_call_leg){.kind = *device == 'T' ? ND_TRUNK_LEG : ND_STATION_LEG,
                         .device = device,
                         .channel =
                             call == 0 ? 0 : hash_on(hash_on(call, device), field(in, name))};
}

static nd_legs ip_office_legs(const call_row *in) {
    nd_legs legs = {.ends = {ip_office_leg(in, ND_PARTY_FIELD, ND_PARTY_NAME_FIELD),
                             ip_office_leg(in, ND_FAR_PARTY_FIELD, ND_FAR_PARTY_NAME_FIELD)},
                    .call = call_of(id_hash(field(in, ND_CALL_ID_FIELD)))};
    if (legs.ends[0].kind != ND_TRUNK_LEG && legs.ends[1].kind != ND_TRUNK_LEG &&
        *field(in, ND_DIRECTION_FIELD) == 'I') {
        legs.ends[0].kind = ND_OPEN_LEG;
    }
    return legs;
}

/* CUCM: phones, soft clients, mailboxes and bridges have names that the system prescribes. */
static nd_call_leg_kind kind_of_device(const char *device) {
    static const char *const WITH_ADDRESS[] = {"SEP", "ATA", "AN"};
    static const char *const STATIONS[] = {"CSF", "TCT", "BOT", "TAB"};
    static const char *const SERVICES[] = {"CiscoUM", "CFB_", "ParkingLotD"};
    for (int at = 0; at < ND_COUNT_OF(WITH_ADDRESS); at++) {
        if (starts_with(device, WITH_ADDRESS[at]) &&
            strspn(device + strlen(WITH_ADDRESS[at]), HEX_DIGITS) >= 12) {
            return ND_STATION_LEG;
        }
    }
    for (int at = 0; at < ND_COUNT_OF(STATIONS); at++) {
        if (strncmp(device, STATIONS[at], 3) == 0 && strpbrk(device, "-_@") == NULL) {
            return ND_STATION_LEG;
        }
    }
    for (int at = 0; at < ND_COUNT_OF(SERVICES); at++) {
        if (starts_with(device, SERVICES[at])) {
            return ND_STATION_LEG;
        }
    }
    return *device == '\0' ? ND_NO_LEG : ND_OPEN_LEG;
}

/* A leg keeps its identifier through transfers, each of which starts a new record. */
static nd_call_leg cucm_leg(const call_row *in, nd_call_field name, nd_call_field leg) {
    const char *device = field(in, name);
    const uint64_t id = id_hash(field(in, has_field(in, leg) ? leg : ND_CALL_ID_FIELD));
    return (nd_call_leg){.kind = has_field(in, name) ? kind_of_device(device) : ND_OPEN_LEG,
                         .device = device,
                         .channel = id == 0 ? 0 : hash_on(id, device)};
}

static nd_legs cucm_legs(const call_row *in) {
    nd_legs legs = {.ends = {cucm_leg(in, ND_DEVICE_FIELD, ND_LEG_FIELD),
                             cucm_leg(in, ND_FAR_DEVICE_FIELD, ND_FAR_LEG_FIELD)},
                    .call = 1};
    nd_call_leg *ends = legs.ends;
    if (*ends[0].device == '\0') {
        ends[0].kind = ND_OPEN_LEG;
    } else if (ends[0].kind == ND_OPEN_LEG && strcmp(ends[0].device, ends[1].device) == 0) {
        ends[0].kind = ends[1].kind = ND_TRUNK_LEG;
        ends[1].channel += ends[1].channel != 0 && ends[1].channel == ends[0].channel;
    } else {
        legs.is_doubtful =
            ends[0].kind == ND_OPEN_LEG && ends[1].kind == ND_OPEN_LEG && *ends[1].device != '\0';
    }
    return legs;
}

/* 3CX: inside, a party's number is its directory number; outside, that is the line's. */
static nd_call_leg three_cx_leg(const call_row *in, nd_call_field party, nd_call_field directory) {
    const char *number = field(in, party);
    const char *line = field(in, directory);
    const bool is_inside = starts_with(number, "Ext.") || strcmp(number, line) == 0 ||
                           (*number != '\0' && is_extension(number) && strlen(line) < 5);
    return (nd_call_leg){.kind = is_inside       ? ND_STATION_LEG
                                 : *line == '\0' ? ND_OPEN_LEG
                                                 : ND_TRUNK_LEG,
                         .device = line};
}

static nd_legs three_cx_legs(const call_row *in) {
    const nd_call_leg first = three_cx_leg(in, ND_TO_NUMBER_FIELD, ND_TO_LINE_FIELD);
    const nd_call_leg last = three_cx_leg(in, ND_FINAL_NUMBER_FIELD, ND_FINAL_LINE_FIELD);
    return (nd_legs){.ends = {three_cx_leg(in, ND_FROM_NUMBER_FIELD, ND_FROM_LINE_FIELD),
                              last.kind > first.kind ? last : first}};
}

/* FreeSWITCH names no channels, but its own phones call in the context "default". */
static bool is_between_extensions(const call_row *in) {
    if (!has_field(in, ND_CONTEXT_FIELD)) {
        return false;
    }
    const char *caller = field(in, ND_CALLER_FIELD);
    const char *called = field(in, ND_CALLED_FIELD);
    return strcmp(field(in, ND_CONTEXT_FIELD), "default") == 0 && is_short_number(caller) &&
           strlen(caller) == strlen(called) && is_extension(called);
}

/* FreeSWITCH may log both legs. The caller's row names the other's, so the two share that UUID. */
static uint64_t plain_call_id(const call_row *in) {
    if (has_field(in, ND_CALL_ID_FIELD)) {
        return id_hash(field(in, ND_CALL_ID_FIELD));
    }
    if (!has_field(in, ND_FAR_UUID_FIELD) || !has_field(in, ND_UUID_FIELD)) {
        return id_hash(field(in, ND_UNIQUE_ID_FIELD));
    }
    const uint64_t far = id_hash(field(in, ND_FAR_UUID_FIELD));
    return far != 0 ? far : id_hash(field(in, ND_UUID_FIELD));
}

static nd_legs plain_legs(const call_row *in, const char *channel) {
    nd_legs legs = {.ends = {{.kind = is_between_extensions(in) ? ND_STATION_LEG : ND_OPEN_LEG,
                              .device = channel},
                             {.device = ""}}};
    const uint64_t call = plain_call_id(in);
    legs.call = call_of(call);
    const bool is_leg =
        has_field(in, ND_FAR_UUID_FIELD) &&
        in->layout->columns[ND_CHANNEL_COLUMN] == in->layout->fields[ND_UUID_FIELD] && call != 0;
    /* A column that merely has the heading "channel" may hold kinds of contact, such as "voice". */
    const bool is_channel =
        in->layout->is_named[ND_CHANNEL_COLUMN] || (nd_has_digit(channel) && !is_leg);
    legs.ends[0].channel = is_channel ? hash_on(0, channel) : call;
    return legs;
}

static bool says_internal(const char *text) {
    if (*text == '\0' || strchr("IiEeSs", *text) == NULL) {
        return false; /* most rows, and quickly */
    }
    const nd_heading words = nd_heading_of(text);
    return starts_with(text, "internal") || starts_with(text, "intercom") ||
           starts_with(text, "extension to extension") ||
           nd_heading_is(&words, "|intern|interne|interno|interna|inside|ext_ext|ext_to_ext|"
                                 "extension_to_extension|station_to_station|");
}

static bool is_marked_internal(const call_row *in) {
    const char *flag = field(in, ND_INTERNAL_FIELD);
    /* As a direction, beside In and Out. As a type it may be short for international. */
    return (has_field(in, ND_DIRECTION_FIELD) &&
            strcasecmp(field(in, ND_DIRECTION_FIELD), "int") == 0) ||
           (*flag != '\0' && (strchr("1YyTt", *flag) != NULL || says_internal(flag))) ||
           (has_field(in, ND_DIRECTION_FIELD) && says_internal(field(in, ND_DIRECTION_FIELD))) ||
           (has_field(in, ND_KIND_FIELD) && says_internal(field(in, ND_KIND_FIELD)));
}

nd_legs nd_legs_read(const nd_table_reader *table, const nd_call_layout *layout) {
    const call_row in = {table, layout};
    const char *channel = nd_table_text(table, layout->columns[ND_CHANNEL_COLUMN]);
    nd_legs legs = layout->parties == ND_IP_OFFICE_PARTIES  ? ip_office_legs(&in)
                   : layout->parties == ND_CUCM_PARTIES     ? cucm_legs(&in)
                   : layout->parties == ND_THREE_CX_PARTIES ? three_cx_legs(&in)
                   : strchr(channel, '/') != NULL           ? asterisk_legs(&in, channel)
                                                            : plain_legs(&in, channel);
    legs.is_inner = legs.ends[0].kind == ND_NO_LEG && legs.ends[1].kind < ND_OPEN_LEG;
    if (legs.ends[1].kind > legs.ends[0].kind && !legs.is_doubtful) {
        const nd_call_leg near = legs.ends[0];
        legs.ends[0] = legs.ends[1];
        legs.ends[1] = near;
    }
    legs.is_internal = legs.ends[0].kind < ND_OPEN_LEG || is_marked_internal(&in);
    return legs;
}
