/* Voice codecs, from data/codecs.csv, and what a call takes of an Ethernet link. */
#ifndef ND_IO_CATALOGUE_CODECS_H
#define ND_IO_CATALOGUE_CODECS_H

#include "base/error.h"

enum { ND_IP_UDP_RTP_BYTES = 40, ND_ETHERNET_BYTES = 18 };

typedef struct {
    double payload_bytes; /* of one packet */
    double packet_ms;     /* the speech in it */
} nd_codec;

/* Letter case and punctuation do not count: "G.711" is g711. A failure lists the codecs. */
nd_status nd_codec_find(const char *name, nd_codec *codec, nd_error *error);

/* In each direction, with the headers. */
double nd_codec_bps(nd_codec codec);

#endif
