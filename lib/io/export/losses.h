/* What a format cannot hold: ids that must change, and keys that are left out. */
#ifndef ND_IO_EXPORT_LOSSES_H
#define ND_IO_EXPORT_LOSSES_H

#include "io/export/exporters.h"
#include "report/result.h"

/* A network with ids that the format can hold. All else is shared with the original. */
typedef struct {
    nd_network network; /* its one matrix is `matrix` */
    nd_matrix matrix;
} nd_renamed;

/* Fills a zeroed `renamed`, which must be freed either way, the table "renamed" and warnings. */
nd_status nd_rename_for(const nd_exporter *exporter, const nd_network *network, nd_renamed *renamed,
                        nd_result *result, nd_error *error);
void nd_renamed_free(nd_renamed *renamed);

/* Adds the table "lost", with warnings that say the same. */
void nd_report_losses(const nd_exporter *exporter, nd_export *export, const nd_network *original,
                      nd_result *result);

/* Adds both tables with no rows, for a format that holds everything. */
void nd_report_no_losses(nd_result *result);

#endif
