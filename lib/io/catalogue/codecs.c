#include "io/catalogue/codecs.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/number.h"
#include "base/text/quantity.h"
#include "base/text/words.h"
#include "io/table/table.h"

enum { NAME, FIRST_NUMBER };
/* What a receiver must accept (RFC 3551), and what Ethernet holds. */
enum { LONGEST_MS = 200, MOST_PAYLOAD_BYTES = 1500 - ND_IP_UDP_RTP_BYTES };
/* RFC 6716. */
enum { OPUS_LEAST_KBPS = 6, OPUS_MOST_KBPS = 510, OPUS_LONGEST_MS = 120 };
#define OPUS "opus"

static bool is_same_name(const char *one, const char *other) {
    for (;; one++, other++) {
        one += strspn(one, ".-_ ");
        other += strspn(other, ".-_ ");
        if (*one == '\0' || tolower((unsigned char)*one) != tolower((unsigned char)*other)) {
            return *one == *other;
        }
    }
}

static nd_status read_row(nd_table_reader *table, nd_codec *codec, nd_error *error) {
    double *const numbers[] = {&codec->packet_ms, &codec->frames[0].bytes, &codec->frames[0].ms,
                               &codec->frames[1].bytes, &codec->frames[1].ms};
    for (int at = 0; at < ND_COUNT_OF(numbers); at++) {
        ND_TRY(nd_table_quantity(table, FIRST_NUMBER + at, ND_NUMBER, ND_BASE_UNIT, numbers[at],
                                 error));
    }
    return ND_OK;
}

static nd_status find_row(nd_table_reader *table, const char *name, nd_codec *codec,
                          nd_error *error) {
    char known[256] = "";
    ND_TRY(nd_table_next(table, error)); /* the headings */
    ND_TRY(nd_table_next(table, error));
    while (table->cells.count > 0) {
        if (is_same_name(name, nd_table_text(table, NAME))) {
            return read_row(table, codec, error);
        }
        nd_join(known, sizeof known, ", ", "%s", nd_table_text(table, NAME));
        ND_TRY(nd_table_next(table, error));
    }
    return ND_FAIL(error, "unknown codec \"%.60s\"; choose from: %s", name, known);
}

static nd_status find_listed(const char *name, nd_codec *codec, nd_error *error) {
    nd_source source = {0};
    nd_table_reader table = {0};
    nd_status status = nd_source_open_data(&source, nd_data_find("codecs.csv"), error);
    if (status == ND_OK) {
        status = nd_table_open(&table, &source, ND_DECIMAL_POINT, error);
    }
    if (status == ND_OK) {
        status = find_row(&table, name, codec, error);
    }
    nd_table_close(&table);
    nd_source_close(&source);
    return status;
}

/* A bare number is in kb/s, as in g726-32, unless it is too large for that. */
static nd_status set_opus_rate(const char *text, nd_codec *codec, nd_error *error) {
    text += strspn(text, "-_ :@/");
    double rate = 0;
    if (nd_is_digit(*text)) {
        ND_TRY(nd_quantity_parse(ND_RATE, text, &rate, error));
    }
    const bool is_bare = text[strspn(text, "0123456789.")] == '\0';
    const double kbps = is_bare && rate < 1000 ? rate : rate / 1000;
    if (kbps < OPUS_LEAST_KBPS || kbps > OPUS_MOST_KBPS) {
        return ND_FAIL(error, "write opus, or opus-24 with a rate from %d to %d kb/s",
                       OPUS_LEAST_KBPS, OPUS_MOST_KBPS);
    }
    codec->frames[0].bytes = kbps * codec->frames[0].ms / 8;
    return ND_OK;
}

nd_status nd_codec_find(const char *name, nd_codec *codec, nd_error *error) {
    const bool is_opus = strncasecmp(name, OPUS, strlen(OPUS)) == 0;
    *codec = (nd_codec){.longest_ms = is_opus ? OPUS_LONGEST_MS : LONGEST_MS};
    ND_TRY(find_listed(is_opus ? OPUS : name, codec, error));
    if (is_opus && name[strlen(OPUS)] != '\0') {
        ND_TRY(set_opus_rate(name + strlen(OPUS), codec, error));
    }
    return nd_codec_set_packet_time(codec, codec->packet_ms / 1000, error);
}

/* 0 if the time is no whole number of them. */
static double frames_in(nd_codec_frame frame, double packet_ms) {
    const double count = frame.ms > 0 ? round(packet_ms / frame.ms) : 0;
    return fabs(count * frame.ms - packet_ms) <= ND_TOLERANCE * packet_ms ? count : 0;
}

nd_status nd_codec_set_packet_time(nd_codec *codec, double packet_time_s, nd_error *error) {
    const double packet_ms = 1000 * packet_time_s;
    if (nd_exceeds(packet_ms, codec->longest_ms)) {
        return ND_FAIL(error, "a packet holds at most %g ms, not %s; write the time as 20ms",
                       codec->longest_ms, nd_show(ND_TIME, packet_time_s).text);
    }
    const nd_codec_frame usual = codec->frames[0];
    const nd_codec_frame frame = frames_in(usual, packet_ms) > 0 ? usual : codec->frames[1];
    const double count = frames_in(frame, packet_ms);
    if (count == 0) {
        const double shorter = fmax(floor(packet_ms / usual.ms), 1) * usual.ms;
        return ND_FAIL(error, "this codec's frames of %g ms cannot make %g ms; give %gms or %gms",
                       usual.ms, packet_ms, shorter, shorter + usual.ms);
    }
    const double bytes = ceil(count * frame.bytes * (1 - ND_TOLERANCE));
    if (bytes > MOST_PAYLOAD_BYTES) {
        return ND_FAIL(error, "%g ms of this codec is %g B, and a packet holds %d; give less time",
                       packet_ms, bytes, MOST_PAYLOAD_BYTES);
    }
    codec->payload_bytes = bytes;
    codec->packet_ms = count * frame.ms;
    return ND_OK;
}

double nd_codec_bps(nd_codec codec) {
    return (codec.payload_bytes + ND_IP_UDP_RTP_BYTES + ND_ETHERNET_BYTES) * 8 * 1000 /
           codec.packet_ms;
}

nd_status nd_link_rate_calls(const nd_network *network, nd_link *link, nd_error *error) {
    const char *name = nd_network_text(network, link->codec);
    link->call_bps = 0;
    if (name == NULL) {
        return ND_OK;
    }
    nd_codec codec;
    ND_TRY(nd_codec_find(name, &codec, error));
    if (!isnan(link->packet_time_s)) {
        ND_TRY(nd_codec_set_packet_time(&codec, link->packet_time_s, error));
    }
    link->call_bps = nd_codec_bps(codec);
    return ND_OK;
}
