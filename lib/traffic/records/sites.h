/* --map: the site of a number, by the longest prefix. */
#ifndef ND_TRAFFIC_RECORDS_SITES_H
#define ND_TRAFFIC_RECORDS_SITES_H

#include "traffic/traffic.h"

/* The numbers without a site that begin alike. */
typedef struct {
    const char *example;
    double count;
} nd_stray_numbers;

/* Zeroed maps nothing. */
typedef struct {
    nd_names prefixes, sites;
    nd_ints prefix_sites;
    uint64_t lengths; /* a bit for each that some prefix has */
    nd_names stray_starts;
    ND_ARRAY(nd_stray_numbers) strays; /* by start */
    double stray_rows;
    bool is_row_stray;
    nd_pool pool;
} nd_site_map;

nd_status nd_site_map_read(const nd_traffic_options *options, nd_site_map *map, nd_notes *warnings,
                           nd_error *error);

/* Replaces `*name` by its site. One that matches no prefix is counted, and has a site apart. */
nd_status nd_site_of(nd_site_map *map, const char **name, nd_error *error);

/* Shows the numbers that matched no prefix. */
void nd_site_map_report(const nd_site_map *map, nd_result *result);

void nd_site_map_free(nd_site_map *map);

#endif
