#include "traffic/records/groups.h"

#include <ctype.h>
#include <string.h>

#include "model/matrix.h"

/* Stands between the two names of a group of two columns. */
#define GROUP_JOINT "\x1f"

typedef struct {
    const nd_table_reader *table;
    const nd_call_layout *layout;
    nd_names *groups;
    nd_site_map *map;
} call_row;

static const char *cell(const call_row *in, nd_column_role role) {
    return nd_table_text(in->table, in->layout->columns[role]);
}

static nd_status add_group(const call_row *in, const char *name, int *group, nd_error *error) {
    *group = nd_names_add(in->groups, name);
    ND_TRY_MEMORY(*group != ND_NONE, error);
    return *group < ND_MAX_CALL_GROUPS
               ? ND_OK
               : ND_FAIL(error,
                         "more than %d groups, which is the limit: group by another column, or "
                         "turn numbers into sites with --map",
                         ND_MAX_CALL_GROUPS);
}

static nd_status add_site(const call_row *in, const char *name, int *group, nd_error *error) {
    ND_TRY(nd_site_of(in->map, &name, error));
    return add_group(in, name, group, error);
}

/* A channel's name without what differs from call to call: PJSIP/carrier of PJSIP/carrier-0000002a,
 * DAHDI/i1 of DAHDI/i1/5550100-2a, sofia/external of sofia/external/5550100@host. */
static nd_status add_trunk(const call_row *in, const char *channel, int *group, nd_error *error) {
    char name[ND_MAX_ID_LENGTH + 1];
    snprintf(name, sizeof name, "%s", *channel == '\0' ? "(none)" : channel);
    char *slash = strchr(name, '/');
    if (in->layout->parties != ND_PLAIN_PARTIES) {
        return add_site(in, name, group, error);
    }
    if (slash == NULL && *channel != '\0') {
        return ND_FAIL(error,
                       "the channel \"%.40s\" names no trunk: give --group-by a column, such as "
                       "context or accountcode",
                       channel);
    }
    if (slash != NULL) {
        char *end = strchr(slash + 1, '/');
        char *dash = strrchr(slash, '-');
        if (end == NULL && dash != NULL &&
            dash[1 + strspn(dash + 1, "0123456789abcdef;")] == '\0') {
            end = dash;
        }
        if (end != NULL) {
            *end = '\0';
        }
    }
    return add_site(in, name, group, error);
}

static const char *group_cell(const call_row *in, nd_column_role role) {
    return *cell(in, role) == '\0' ? "(none)" : cell(in, role);
}

nd_status nd_call_groups_read(const nd_table_reader *table, const nd_call_layout *layout,
                              const nd_legs *legs, nd_records *records, nd_call *call,
                              nd_error *error) {
    const call_row *in = &(call_row){table, layout, &records->groups, &records->map};
    in->map->is_row_stray = false;
    if (in->layout->is_by_trunk) {
        const nd_call_leg *far = &legs->ends[1];
        ND_TRY(add_trunk(in, legs->ends[0].device, &call->groups[0], error));
        return far->kind == ND_NO_LEG || *far->device == '\0'
                   ? ND_OK
                   : add_trunk(in, far->device, &call->groups[1], error);
    }
    if (in->layout->columns[ND_GROUP_COLUMN] == ND_NONE) {
        return ND_OK;
    }
    const char *first = group_cell(in, ND_GROUP_COLUMN);
    const char *second = group_cell(in, ND_SECOND_GROUP_COLUMN);
    const bool is_pair = in->layout->columns[ND_SECOND_GROUP_COLUMN] != ND_NONE;
    ND_TRY(nd_site_of(in->map, &first, error));
    ND_TRY(is_pair ? nd_site_of(in->map, &second, error) : ND_OK);
    const size_t lengths[] = {strlen(first), strlen(second)};
    if (lengths[0] > ND_MAX_ID_LENGTH || lengths[1] > ND_MAX_ID_LENGTH) {
        return ND_FAIL(error, "a group's name is over %d bytes, which is the limit",
                       ND_MAX_ID_LENGTH);
    }
    if (!is_pair) {
        return add_group(in, first, &call->groups[0], error);
    }
    char name[2 * ND_MAX_ID_LENGTH + 2];
    memcpy(name, first, lengths[0] + 1);
    name[lengths[0]] = *GROUP_JOINT;
    memcpy(name + lengths[0] + 1, second, lengths[1] + 1);
    return add_group(in, name, &call->groups[0], error);
}

typedef struct {
    char text[2 * ND_MAX_ID_LENGTH + 2];
} group_name;

static group_name plain_name(const nd_names *groups, int group, bool is_folded) {
    group_name name;
    snprintf(name.text, sizeof name.text, "%s", nd_name(groups, group));
    for (char *at = name.text; *at != '\0'; at++) {
        if (*at == *GROUP_JOINT) {
            *at = ',';
        } else if (is_folded) {
            *at = (char)tolower((unsigned char)*at);
        }
    }
    return name;
}

nd_status nd_call_groups_check(const nd_names *groups, nd_notes *warnings, nd_error *error) {
    nd_names folded = {0};
    int group = 0;
    int first = 0;
    /* Up to the first pair, both lists are numbered alike. */
    for (; group < nd_names_count(groups); group++) {
        first = nd_names_add(&folded, plain_name(groups, group, true).text);
        if (first != group) {
            break;
        }
    }
    nd_names_free(&folded);
    ND_TRY_MEMORY(first != ND_NONE, error);
    if (group < nd_names_count(groups)) {
        nd_notes_add(warnings,
                     "\"%s\" and \"%s\" are two groups: if they are one, spell them alike",
                     plain_name(groups, first, false).text, plain_name(groups, group, false).text);
    }
    return ND_OK;
}

void nd_call_group_names(const nd_names *groups, int group, bool is_pair, nd_pool *pool,
                         const char *names[2]) {
    const char *name = nd_name(groups, group);
    const char *joint = is_pair ? strstr(name, GROUP_JOINT) : NULL;
    const char *first = joint == NULL ? name : nd_pool_text(pool, name, (size_t)(joint - name));
    names[0] = first == NULL ? name : first;
    names[1] = joint == NULL ? NULL : joint + 1;
}
