#include "model/names/spellings.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/text/digits.h"
#include "base/text/number.h"
#include "base/text/unicode.h"

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyz";

/* A type is also known by any start of its name from `shortest` letters on, as a router's command
 * line knows it. The first that fits counts. */
static const struct {
    const char *name;
    size_t shortest;
    const char *others;
    bool is_bundle;
} TYPES[] = {
    {"ethernet", 1, "", false},
    {"fastethernet", 2, "|fe|", false},
    {"gigabitethernet", 1, "|ge|gige|gigeth|gigethernet|1ge|", false},
    {"twogigabitethernet", 2, "|twogige|", false},
    {"fivegigabitethernet", 2, "|fivegige|", false},
    {"tengigabitethernet", 2, "|tengige|tengigeth|tengigethernet|tenge|10ge|10gige|", false},
    {"xgigabitethernet", 2, "|xge|", false},
    {"twentyfivegigabitethernet", 3, "|tf|twentyfivegige|25ge|wge|", false},
    {"fortygigabitethernet", 2, "|fortygige|fge|40ge|", false},
    {"fiftygigabitethernet", 3, "|fiftygige|50ge|", false},
    {"hundredgigabitethernet", 2, "|hundredgige|hge|100ge|", false},
    {"twohundredgigabitethernet", 4, "|th|twohundredgige|200ge|", false},
    {"fourhundredgigabitethernet", 3, "|fh|fourhundredgige|400ge|", false},
    {"eighthundredgigabitethernet", 3, "|eh|eighthundredgige|800ge|", false},
    {"portchannel", 5, "|po|", true},
    {"bundleethernet", 2, "|be|", true},
    {"bundlepos", 7, "|bp|", true},
    {"ethtrunk", 4, "", true},
    {"iptrunk", 4, "", true},
    {"bridgeaggregation", 7, "|bagg|", true},
    {"routeaggregation", 6, "|ragg|", true},
    {"ae", 2, "", true},
    {"lag", 3, "", true},
    {"bond", 4, "", true},
    {"multilink", 2, "", true},
    {"serial", 1, "", false},
    {"loopback", 2, "", false},
    {"vlan", 2, "|vlanif|vlaninterface|", false},
    {"tunnel", 2, "", false},
    {"tunnelte", 7, "|tt|", false},
    {"tunnelip", 7, "|ti|", false},
    {"management", 2, "|mg|mgmt|mgmteth|", false},
    {"bvi", 2, "", false},
    {"bdi", 2, "", false},
    {"atm", 2, "", false},
    {"dialer", 2, "", false},
};

void nd_spell_plainly(const char *name, nd_spelling *form) {
    nd_fold(name, ND_FOLD_CASE, form->text, sizeof form->text);
    form->text[nd_length_without_zero_fraction(form->text)] = '\0';
}

static void cut_out(char *text, size_t length) {
    memmove(text, text + length, strlen(text + length) + 1);
}

static bool is_engine(const char *text) {
    return text[0] == 'r' && text[1] == 'e' && (text[2] == '0' || text[2] == '1');
}

static bool is_joint(char mark) {
    return mark == '-' || mark == '_' || mark == '.';
}

void nd_spell_host(const char *name, nd_spelling *form) {
    char *text = form->text;
    nd_spell_plainly(name, form);
    const size_t length = strlen(text);
    if (length > 1 && text[length - 1] == '.') {
        text[length - 1] = '\0';
    }
    if (is_engine(text) && is_joint(text[3]) && text[4] != '\0') {
        cut_out(text, 4);
        return;
    }
    for (char *at = text; *at != '\0'; at++) {
        if (at > text && is_joint(*at) && is_engine(at + 1) && (at[4] == '\0' || at[4] == '.')) {
            cut_out(at, 4);
            return;
        }
    }
}

bool nd_cut_domain(nd_spelling *form, bool is_whole) {
    char *dot = strrchr(form->text, '.');
    if (dot == NULL || dot == form->text) {
        return false;
    }
    if (is_whole && (strchr(form->text, ' ') != NULL || strspn(dot + 1, LETTERS) < 2)) {
        return false;
    }
    *dot = '\0';
    return true;
}

/* Copies the type without its marks, and gives the number after it. Huawei's types start with a
 * figure, as 100GE does. */
static const char *split_type(const char *text, char *type, size_t size) {
    const char *at = text + strspn(text, "0123456789");
    size_t length = 0;
    if (*at != 'g' || (size_t)(at - text) >= size) {
        at = text;
    }
    for (const char *figure = text; figure < at; figure++) {
        type[length++] = *figure;
    }
    for (; *at != '\0' && !nd_is_digit(*at) && length + 1 < size; at++) {
        if (strchr(" -_", *at) == NULL) {
            type[length++] = *at;
        }
    }
    type[length] = '\0';
    return at;
}

enum { TYPE_SIZE = 40 };

static int find_type(const char *type) {
    const size_t length = strlen(type);
    char listed[TYPE_SIZE + 2];
    snprintf(listed, sizeof listed, "|%s|", type);
    for (int at = 0; at < ND_COUNT_OF(TYPES); at++) {
        if ((length >= TYPES[at].shortest && strncmp(TYPES[at].name, type, length) == 0) ||
            strstr(TYPES[at].others, listed) != NULL) {
            return at;
        }
    }
    return ND_NONE;
}

void nd_spell_interface(const char *name, nd_spelling *form) {
    char folded[sizeof form->text - TYPE_SIZE];
    char type[TYPE_SIZE];
    nd_fold(name, ND_FOLD_CASE, folded, sizeof folded);
    const size_t length = strlen(folded);
    if (length > 2 && strcmp(folded + length - 2, ".0") == 0) {
        folded[length - 2] = '\0';
    }
    const char *number = split_type(folded, type, sizeof type);
    const int known = nd_is_digit(*number) ? find_type(type) : ND_NONE;
    snprintf(form->text, sizeof form->text, "%s%s", known == ND_NONE ? type : TYPES[known].name,
             number);
    /* SR Linux calls ethernet-1/1 e1-1 too. */
    char *dash = strcmp(type, "e") == 0 ? strchr(form->text, '-') : NULL;
    if (dash != NULL) {
        *dash = '/';
    }
}

void nd_spell_address(const char *address, nd_spelling *form) {
    nd_fold(address, ND_FOLD_CASE, form->text, sizeof form->text);
    form->text[strcspn(form->text, "/ ")] = '\0';
}

bool nd_names_bundle(const char *interface) {
    nd_spelling form;
    char type[TYPE_SIZE];
    nd_spell_plainly(interface, &form);
    const int known =
        nd_is_digit(*split_type(form.text, type, sizeof type)) ? find_type(type) : ND_NONE;
    return known != ND_NONE && TYPES[known].is_bundle;
}
