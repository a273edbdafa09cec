#include "model/risk_kinds.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text/split.h"
#include "base/text/suggest.h"

const char *const ND_RISK_NAMES[] = {"link", "node", "srlg", "member", NULL};

nd_status nd_risk_kinds_parse(const char *text, bool kinds[ND_RISK_KINDS], nd_error *error) {
    char list[100];
    char *rest = list;
    if (snprintf(list, sizeof list, "%s", text) >= (int)sizeof list) {
        return ND_FAIL(error,
                       "the list is too long: name each of link, node, srlg and member once");
    }
    for (char *part = NULL; (part = nd_next_part(&rest, ",")) != NULL;) {
        int kind = 0;
        ND_TRY(nd_choose(ND_RISK_NAMES, part, &kind, error));
        kinds[kind] = true;
    }
    return ND_OK;
}

nd_status nd_survival_parse(const char *text, bool kinds[ND_RISK_KINDS], nd_error *error) {
    if (strcasecmp(text, "none") != 0) {
        return nd_risk_kinds_parse(text, kinds, error);
    }
    memset(kinds, 0, ND_RISK_KINDS * sizeof *kinds);
    return ND_OK;
}

nd_risk_kinds_text nd_risk_kinds_show(const bool kinds[ND_RISK_KINDS]) {
    nd_risk_kinds_text shown = {""};
    for (nd_risk_kind kind = 0; kind < ND_RISK_KINDS; kind++) {
        const size_t length = strlen(shown.text);
        if (kinds[kind]) {
            snprintf(shown.text + length, sizeof shown.text - length, "%s%s", length > 0 ? "," : "",
                     ND_RISK_NAMES[kind]);
        }
    }
    return shown;
}
