/* Trunks as calls over IP: the bandwidth of each, and how many fit in a link. */
#ifndef ND_COMMAND_ERLANG_ERLANG_CODEC_H
#define ND_COMMAND_ERLANG_ERLANG_CODEC_H

#include "command/erlang/erlang_report.h"

extern const nd_option_spec ND_ERLANG_CODEC, ND_ERLANG_PACKET_TIME, ND_ERLANG_LINK_CAPACITY;

/* For a group whose load and step have been read. A link's capacity gives its servers. */
nd_status nd_erlang_read_codec(const nd_arguments *arguments, nd_group *group,
                               nd_notes *assumptions, nd_error *error);

#endif
