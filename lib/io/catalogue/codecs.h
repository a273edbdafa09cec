/* Voice codecs, from data/codecs.csv, and what a call takes of an Ethernet link. */
#ifndef ND_IO_CATALOGUE_CODECS_H
#define ND_IO_CATALOGUE_CODECS_H

#include "base/error.h"
#include "model/network.h"

enum { ND_IP_UDP_RTP_BYTES = 40, ND_ETHERNET_BYTES = 18 };

/* The least speech that a codec can send. */
typedef struct {
    double bytes, ms;
} nd_codec_frame;

typedef struct {
    double payload_bytes;     /* of one packet */
    double packet_ms;         /* the speech in it */
    nd_codec_frame frames[2]; /* the usual one, and that of a second mode or zeros */
    double longest_ms;        /* of a packet */
} nd_codec;

/* Letter case and punctuation do not count: "G.711" is g711. Opus may have its kb/s after it, as
 * "opus-24". The packets are of the codec's usual time. A failure lists the codecs. */
nd_status nd_codec_find(const char *name, nd_codec *codec, nd_error *error);

/* Refuses a time that is no whole number of frames, or too long for one packet. */
nd_status nd_codec_set_packet_time(nd_codec *codec, double packet_time_s, nd_error *error);

/* In each direction, with the headers. */
double nd_codec_bps(nd_codec codec);

/* Sets `call_bps` from the link's codec and packet time. Call it whenever either changes. */
nd_status nd_link_rate_calls(const nd_network *network, nd_link *link, nd_error *error);

#endif
