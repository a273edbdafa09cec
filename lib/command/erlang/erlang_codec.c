#include "command/erlang/erlang_codec.h"

#include <math.h>

#include "base/text/number.h"
#include "command/erlang/erlang_options.h"
#include "io/catalogue/codecs.h"

#define USUAL_BLOCKING 0.01

const nd_option_spec ND_ERLANG_CODEC = {"codec", "NAME",
                                        "give the trunks' bandwidth over IP: g711, g729, opus-24",
                                        .kind = ND_TEXT, .choices_table = "codecs.csv"};
const nd_option_spec ND_ERLANG_PACKET_TIME = {"packet-time",
                                              "TIME",
                                              "the speech in one packet of that codec (20ms)",
                                              .kind = ND_QUANTITY,
                                              .quantity = ND_TIME,
                                              .positive = true};
const nd_option_spec ND_ERLANG_LINK_CAPACITY = {
    "link-capacity",
    "RATE",
    "in place of --servers, the calls that fit in this: 2M",
    .kind = ND_QUANTITY,
    .quantity = ND_RATE,
    .positive = true};

static nd_status fill_link(const nd_arguments *arguments, nd_group *group, nd_notes *assumptions,
                           nd_error *error) {
    const double capacity_bps = nd_given_number(arguments, &ND_ERLANG_LINK_CAPACITY, NAN);
    const double step_bps = group->step * group->call_bps;
    group->servers = group->step * floor(capacity_bps / step_bps * (1 + ND_TOLERANCE));
    if (group->servers == 0) {
        return ND_FAIL(error, "--link-capacity: %s is less than the %s of %s call%s; give its unit",
                       nd_show(ND_RATE, capacity_bps).text, nd_show(ND_RATE, step_bps).text,
                       nd_show(ND_COUNT, group->step).text, nd_plural(group->step));
    }
    nd_notes_add(assumptions,
                 "the calls may fill the link: nothing is kept for data or signalling");
    if (isnan(group->load_erlangs) && !nd_given(arguments, &ND_ERLANG_BLOCKING)) {
        group->targets[ND_GROUP_BLOCKING] = USUAL_BLOCKING;
        nd_notes_add(assumptions, "the target is %s blocking (--blocking)",
                     nd_show(ND_PROBABILITY, USUAL_BLOCKING).text);
    }
    return ND_OK;
}

nd_status nd_erlang_read_codec(const nd_arguments *arguments, nd_group *group,
                               nd_notes *assumptions, nd_error *error) {
    ND_TRY(nd_require(arguments, &ND_ERLANG_PACKET_TIME, &ND_ERLANG_CODEC, error));
    ND_TRY(nd_require(arguments, &ND_ERLANG_LINK_CAPACITY, &ND_ERLANG_CODEC, error));
    const char *name = nd_given_text(arguments, &ND_ERLANG_CODEC);
    if (name == NULL) {
        return ND_OK;
    }
    nd_codec codec;
    ND_TRY(nd_option_placed(&ND_ERLANG_CODEC, nd_codec_find(name, &codec, error), error));
    const double time_s =
        nd_given_number(arguments, &ND_ERLANG_PACKET_TIME, codec.packet_ms / 1000);
    ND_TRY(nd_option_placed(&ND_ERLANG_PACKET_TIME, nd_codec_set_packet_time(&codec, time_s, error),
                            error));
    group->call_bps = nd_codec_bps(codec);
    nd_notes_add(assumptions,
                 "%s takes %s a trunk in each direction: %g ms packets, with %g B of speech, %d B "
                 "of IP, UDP and RTP and %d B of Ethernet",
                 name, nd_show(ND_RATE, group->call_bps).text, codec.packet_ms, codec.payload_bytes,
                 ND_IP_UDP_RTP_BYTES, ND_ETHERNET_BYTES);
    return nd_given(arguments, &ND_ERLANG_LINK_CAPACITY)
               ? fill_link(arguments, group, assumptions, error)
               : ND_OK;
}
