#include "traffic/files.h"

#include <stdio.h>

int nd_file_of_line(const nd_record_files *files, int line) {
    int low = 0;
    for (int high = files->lines_before.count; high - low > 1;) {
        const int middle = (low + high) / 2;
        *(files->lines_before.items[middle] < line ? &low : &high) = middle;
    }
    return low;
}

nd_line_text nd_line_show(const nd_record_files *files, int line) {
    nd_line_text shown;
    const int file = nd_file_of_line(files, line);
    const bool is_alone = files->paths->count == 1;
    snprintf(shown.text, sizeof shown.text, "line %d%s%.255s",
             line - files->lines_before.items[file], is_alone ? "" : " of ",
             is_alone ? "" : files->paths->items[file]);
    return shown;
}
