/* Lists of links from an inventory, such as NetBox, which also holds what carries no traffic. */
#include "io/lists/list.h"

#include "io/lists/columns/heading_words.h"

static const char IN_SERVICE[] =
    "|active|connected|up|in_service|in_use|live|installed|operational|online|enabled|production|"
    "in_production|existing|provisioned|working|ok|is|yes|true|1|";
static const char OUT_OF_SERVICE[] =
    "|planned|proposed|ordered|on_order|pending|provisioning|deprovisioning|decommissioning|"
    "decommissioned|retired|ceased|cancelled|canceled|disconnected|not_connected|offline|down|"
    "admin_down|administratively_down|lower_layer_down|not_present|shutdown|disabled|inactive|"
    "failed|out_of_service|not_in_service|oos|no|false|";

void nd_list_find_inventory(nd_list *list) {
    nd_list_meaning *meaning = &list->meaning;
    const bool names_circuits = nd_list_has_heading(list, "|circuit_id|cid|provider|");
    if (list->kind != ND_LINK_LIST) {
        return;
    }
    meaning->is_of_circuits = names_circuits &&
                              nd_list_has_heading(list, "|side_a|a_side|termination_a|") &&
                              nd_list_has_heading(list, "|side_z|z_side|termination_z|");
    meaning->is_of_cables =
        !names_circuits &&
        nd_list_has_heading(list, "|termination_b|termination_b_id|side_b_device|");
    meaning->type_at = meaning->is_of_cables ? nd_list_find_heading(list, "|type|") : ND_NONE;
}

nd_status nd_list_take_inventory(nd_list *list, bool *is_read) {
    nd_list_meaning *meaning = &list->meaning;
    for (int at = 0; list->kind == ND_LINK_LIST && at < list->width; at++) {
        nd_heading heading;
        if (!is_read[at] && meaning->state_count < ND_COUNT_OF(meaning->states) &&
            (nd_heading_tells(list->headings[at], ND_SERVICE_STATE, &heading) ||
             nd_heading_is(&heading, "|in_service|enabled|active|"))) {
            meaning->states[meaning->state_count++] = at;
            is_read[at] = true;
        }
    }
    if (meaning->is_of_cables && list->from.at != ND_NONE &&
        nd_heading_has_word(list->headings[list->from.at], "|termination|") &&
        !nd_heading_has_word(list->headings[list->from.at], "|device|")) {
        return ND_FAIL(list->error,
                       "a cable's terminations are ports, and a link joins devices: export the "
                       "columns Device A and Device B too, or if these are nodes, head them "
                       "\"from\" and \"to\"");
    }
    return ND_OK;
}

static bool leave_out(nd_list *list, nd_list_omission why) {
    nd_list_meaning *meaning = &list->meaning;
    if (meaning->left_out[why].count++ == 0) {
        meaning->left_out[why].line = list->table.source->blamed_line;
    }
    return true;
}

static bool is_out_of_service(nd_list *list, int at) {
    const char *text = nd_table_text(&list->table, at);
    const nd_heading state = nd_heading_of(text);
    if (nd_heading_is(&state, OUT_OF_SERVICE)) {
        if (list->meaning.left_out[ND_NOT_IN_SERVICE].count == 0) {
            snprintf(list->meaning.first_state, sizeof list->meaning.first_state, "%.30s is %.30s",
                     list->headings[at], text);
        }
        return leave_out(list, ND_NOT_IN_SERVICE);
    }
    if (!nd_list_is_blank(text) && !nd_heading_is(&state, IN_SERVICE) &&
        nd_names_count(&list->network->warnings.lines) < 20) {
        nd_notes_add(&list->network->warnings,
                     "%s: links whose %.30s is \"%.30s\" are counted as in service: if they are "
                     "not, write \"offline\"",
                     list->table.source->name, list->headings[at], text);
    }
    return false;
}

bool nd_list_omits_row(nd_list *list) {
    nd_list_meaning *meaning = &list->meaning;
    for (int at = 0; at < meaning->state_count; at++) {
        if (is_out_of_service(list, meaning->states[at])) {
            return true;
        }
    }
    if ((meaning->is_of_cables || meaning->is_of_circuits) &&
        (nd_list_is_blank(nd_list_cell(list, &list->from)) ||
         nd_list_is_blank(nd_list_cell(list, &list->to)))) {
        return leave_out(list, ND_LOOSE_END);
    }
    if (meaning->is_of_cables &&
        nd_heading_has_word(nd_table_text(&list->table, meaning->type_at), "|power|")) {
        return leave_out(list, ND_POWER_CABLE);
    }
    meaning->has_kept_row = true;
    return false;
}

nd_status nd_list_report_omissions(const nd_list *list) {
    const nd_list_meaning *meaning = &list->meaning;
    char unserved[192];
    snprintf(unserved, sizeof unserved, "not in service (%s; rename that column to count them)",
             meaning->first_state);
    const char *const reasons[] = {[ND_NOT_IN_SERVICE] = unserved,
                                   [ND_LOOSE_END] = "without a node at each end",
                                   [ND_POWER_CABLE] = "for power"};
    for (int why = 0; why < ND_COUNT_OF(reasons); why++) {
        const int count = meaning->left_out[why].count;
        if (count > 0 && !meaning->has_kept_row) {
            return ND_FAIL(list->error, "no link is left without those %s", reasons[why]);
        }
        if (count > 0) {
            nd_notes_add(&list->network->warnings, "%s:%d: links %s are left out: %d",
                         list->table.source->name, meaning->left_out[why].line, reasons[why],
                         count);
        }
    }
    return ND_OK;
}
