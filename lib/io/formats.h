/* The formats of network files. Each has a line in the table of read.c. */
#ifndef ND_IO_FORMATS_H
#define ND_IO_FORMATS_H

#include "io/read.h"
#include "io/source.h"

/* Whether a file is of the format, from its head, which starts at its first visible letter. */
typedef bool nd_format_detector(const char *head);

/* Fills a new network. The caller finishes its matrices, and puts the blamed line in a failure. */
typedef nd_status nd_format_reader(nd_source *source, const nd_read_options *options,
                                   nd_network *network, nd_error *error);

nd_format_detector nd_native_detect, nd_sndlib_xml_detect, nd_sndlib_text_detect;
nd_format_reader nd_native_read, nd_sndlib_xml_read, nd_sndlib_text_read;

#endif
