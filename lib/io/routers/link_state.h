/* A link-state database as a capture shows it, for IS-IS and OSPF alike. A reader lists what each
 * router says. All judging is done later: which copy is the newest, and what makes a link. */
#ifndef ND_IO_ROUTERS_LINK_STATE_H
#define ND_IO_ROUTERS_LINK_STATE_H

#include "io/routers/capture.h"
#include "model/network.h"

typedef enum { ND_ISIS, ND_OSPF } nd_protocol;

/* Of nd_link_state_text. 0 is none. */
typedef int nd_word;

/* One end's account of an adjacency. Numbers that it does not give are NAN. */
typedef struct {
    nd_word neighbour;
    bool is_to_lan;
    bool is_virtual; /* a virtual link of OSPF */
    bool is_annex;   /* as an advert may be */
    bool is_ipv6;    /* of a topology that only IPv6 uses */
    /* Of a router's entries for one neighbour only the least brief count, as the rest repeat them.
     */
    int brevity;
    double metric;
    nd_word interface, address, far_address;
    nd_word link_id, far_link_id;
    double capacity_bps, delay_s;
    nd_span srlgs; /* in state->srlgs */
} nd_adjacency;

/* Fills in what the entry lacks. */
void nd_adjacency_add_facts(nd_adjacency *entry, const nd_adjacency *more);

/* An LSP or LSA. Those with the same instance, level, area, origin and part are copies of one. */
typedef struct {
    nd_word instance, vrf;
    int level;       /* of IS-IS; else 0 */
    nd_word area;    /* of OSPF, from nd_link_state_area; else 0 */
    nd_word origin;  /* the router, or the LAN */
    bool is_lan;     /* a pseudonode or a network LSA: its adjacencies name the routers on it */
    int part;        /* the fragment. Without part 0 the others do not count */
    double sequence; /* the highest is the newest */
    bool is_purged;
    bool is_summary; /* a line of a list, without the content */
    bool is_overloaded;
    /* It adds nothing but facts to the adjacencies in the router's other parts and areas, which it
     * names by address or link id, else by neighbour: a TE LSA, or a list of risk groups. */
    bool is_annex;
    nd_word hostname, router_id, system_id, area_address; /* where given */
    nd_span adjacencies;
    int line;
} nd_advert;

/* Another name by which the capture calls a router, such as a system id for a host name. */
typedef struct {
    nd_word alias, name;
} nd_alias;

/* Zeroed is empty. */
typedef struct {
    nd_protocol protocol;
    nd_names words;
    ND_ARRAY(nd_advert) adverts;
    ND_ARRAY(nd_adjacency) adjacencies;
    ND_ARRAY(nd_alias) aliases;
    nd_ints srlgs;      /* words */
    nd_advert heading;  /* a reader keeps the instance, VRF, level and area here for new adverts */
    int line;           /* that is being read */
    bool is_open;       /* lines belong to the last advert. A prompt ends that */
    const char *advice; /* which commands to run, if the vendor is known */
    bool has_version_3; /* of OSPF, which was passed over */
    nd_notes warnings;  /* a reader's own */
    bool failed;        /* memory ran out; sticks, so readers need not check */
    nd_advert spare_advert;
    nd_adjacency spare_adjacency;
} nd_link_state;

void nd_link_state_free(nd_link_state *state);

/* 0 for NULL and for empty text. */
nd_word nd_link_state_word(nd_link_state *state, const char *text);

/* The word for an OSPF area, which is the same for 1 and 0.0.0.1. */
nd_word nd_link_state_area(nd_link_state *state, const char *text);

/* "" for 0. Valid until the next new word. */
const char *nd_link_state_text(const nd_link_state *state, nd_word word);

/* Each starts a new one, which lasts until the next: an advert as a copy of the heading, and an
 * adjacency in the open advert. Never NULL. */
nd_advert *nd_link_state_add_advert(nd_link_state *state);
nd_adjacency *nd_link_state_add_adjacency(nd_link_state *state);

/* The open advert, and its last adjacency. Where there is none, what is written to them is lost. */
nd_advert *nd_link_state_advert(nd_link_state *state);
nd_adjacency *nd_link_state_adjacency(nd_link_state *state);

/* To that adjacency. */
void nd_link_state_add_srlg(nd_link_state *state, const char *name);

void nd_link_state_add_alias(nd_link_state *state, const char *alias, const char *name);

/* Such as 0100.0000.0001. */
bool nd_is_system_id(const char *text);

/* A reader of one protocol's output, which has a line in the table of routers.c. It gets every line
 * of the capture, prompts too, and then one empty prompt. It has a database of its own. */
typedef struct {
    nd_protocol protocol;
    bool (*knows)(const char *text); /* whether a cleaned line shows that this is its capture */
    size_t memory_size;              /* of what it keeps between lines, which starts zeroed */
    void (*take)(nd_link_state *state, void *memory, const nd_capture_line *line);
} nd_capture_reader;

extern const nd_capture_reader ND_ISIS_READER, ND_OSPF_READER;

#endif
