/* The kinds of thing that can fail, and lists of them such as "link,srlg". */
#ifndef ND_MODEL_RISK_KINDS_H
#define ND_MODEL_RISK_KINDS_H

#include <stdbool.h>

#include "base/error.h"

typedef enum {
    ND_LINK_RISK,
    ND_NODE_RISK,
    ND_SRLG_RISK,
    ND_MEMBER_RISK,
    ND_RISK_KINDS
} nd_risk_kind;

/* "link", "node", "srlg", "member", NULL. */
extern const char *const ND_RISK_NAMES[];

/* Sets the flag of each kind in the list, and leaves the others. */
nd_status nd_risk_kinds_parse(const char *text, bool kinds[ND_RISK_KINDS], nd_error *error);

/* The same for the target "survive", where "none" clears them all. */
nd_status nd_survival_parse(const char *text, bool kinds[ND_RISK_KINDS], nd_error *error);

static inline bool nd_any_risk_kind(const bool kinds[ND_RISK_KINDS]) {
    return kinds[ND_LINK_RISK] || kinds[ND_NODE_RISK] || kinds[ND_SRLG_RISK] ||
           kinds[ND_MEMBER_RISK];
}

typedef struct {
    char text[sizeof "link,node,srlg,member"];
} nd_risk_kinds_text;

nd_risk_kinds_text nd_risk_kinds_show(const bool kinds[ND_RISK_KINDS]);

#endif
