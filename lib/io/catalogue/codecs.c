#include "io/catalogue/codecs.h"

#include <ctype.h>
#include <string.h>

#include "base/text/words.h"
#include "io/table/table.h"

enum { NAME, PAYLOAD_BYTES, PACKET_MS };

static bool is_same_name(const char *one, const char *other) {
    for (;; one++, other++) {
        one += strspn(one, ".-_ ");
        other += strspn(other, ".-_ ");
        if (*one == '\0' || tolower((unsigned char)*one) != tolower((unsigned char)*other)) {
            return *one == *other;
        }
    }
}

static nd_status find_row(nd_table_reader *table, const char *name, nd_codec *codec,
                          nd_error *error) {
    char known[256] = "";
    ND_TRY(nd_table_next(table, error)); /* the headings */
    ND_TRY(nd_table_next(table, error));
    while (table->cells.count > 0) {
        if (is_same_name(name, nd_table_text(table, NAME))) {
            ND_TRY(nd_table_quantity(table, PAYLOAD_BYTES, ND_NUMBER, ND_BASE_UNIT,
                                     &codec->payload_bytes, error));
            return nd_table_quantity(table, PACKET_MS, ND_NUMBER, ND_BASE_UNIT, &codec->packet_ms,
                                     error);
        }
        nd_join(known, sizeof known, ", ", "%s", nd_table_text(table, NAME));
        ND_TRY(nd_table_next(table, error));
    }
    return ND_FAIL(error, "unknown codec \"%.60s\"; choose from: %s", name, known);
}

nd_status nd_codec_find(const char *name, nd_codec *codec, nd_error *error) {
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

double nd_codec_bps(nd_codec codec) {
    return (codec.payload_bytes + ND_IP_UDP_RTP_BYTES + ND_ETHERNET_BYTES) * 8 * 1000 /
           codec.packet_ms;
}
