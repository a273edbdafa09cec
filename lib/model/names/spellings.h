/* The forms in which inventories, monitors and routers spell one device or interface alike. */
#ifndef ND_MODEL_NAMES_SPELLINGS_H
#define ND_MODEL_NAMES_SPELLINGS_H

#include <stdbool.h>

typedef struct {
    char text[1024];
} nd_spelling;

/* Without case, extra spaces, or the .0 that pandas puts after a number. */
void nd_spell_plainly(const char *name, nd_spelling *form);

/* The same without a Junos routing engine, as in r1-re0.example.net, or a domain's last dot. */
void nd_spell_host(const char *name, nd_spelling *form);

/* Cuts the last part from the domain of a host's form. False if there is none: an address and
 * "St. Louis" have no domain. Call it first with `is_whole`. */
bool nd_cut_domain(nd_spelling *form, bool is_whole);

/* With its type in full and without unit 0: Gi0/1 and GigabitEthernet 0/1.0 are alike. */
void nd_spell_interface(const char *name, nd_spelling *form);

/* Without the length of its prefix, or its mask. */
void nd_spell_address(const char *address, nd_spelling *form);

/* Whether the name is that of a bundle, such as Po1 or ae0, and not of a port. */
bool nd_names_bundle(const char *interface);

#endif
