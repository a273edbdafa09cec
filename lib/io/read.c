#include "io/read.h"

#include <string.h>

#include "io/formats.h"
#include "io/units.h"

/* The first that knows the head reads the file, so the more particular come first. */
static const struct {
    nd_format_detector *detect;
    nd_format_reader *read;
} FORMATS[] = {
    {nd_sndlib_xml_detect, nd_sndlib_xml_read},
    {nd_sndlib_text_detect, nd_sndlib_text_read},
    {nd_native_detect, nd_native_read},
};

static nd_status read_by_content(nd_source *source, const nd_read_options *options,
                                 nd_network *network, nd_error *error) {
    const char *head = nd_source_text(source) + strspn(nd_source_text(source), " \t\r\n");
    if (*head == '\0' && nd_source_ended(source)) {
        return ND_FAIL(error, "it is empty");
    }
    for (int format = 0; format < ND_COUNT_OF(FORMATS); format++) {
        if (FORMATS[format].detect(head)) {
            return FORMATS[format].read(source, options, network, error);
        }
    }
    return ND_FAIL(error, "it is not a network in a format that netdim reads: see "
                          "netdim-network(5)");
}

static nd_status read_source(nd_source *source, const nd_read_options *options, nd_network *network,
                             nd_error *error) {
    ND_TRY(read_by_content(source, options, network, error));
    source->blamed_line = 0;
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        ND_TRY(nd_matrix_finish(&network->matrices.items[matrix], network->nodes.count, error));
    }
    if (nd_decoder_guessed(source->decoder)) {
        nd_notes_add(&network->assumptions, "text that is not UTF-8 is read as Windows-1252");
    }
    return network->assumptions.failed || network->warnings.failed ? ND_OUT_OF_MEMORY(error)
                                                                   : ND_OK;
}

nd_status nd_network_read_with(const char *path, const nd_read_options *options,
                               nd_network **network, nd_error *error) {
    *network = NULL;
    nd_traffic_unit unit;
    if (options->unit != NULL) {
        ND_TRY(nd_traffic_unit_parse(options->unit, &unit, error));
    }
    nd_source source;
    nd_status status = nd_source_open(&source, path, error);
    if (status == ND_OK) {
        *network = nd_network_new();
        status = *network == NULL ? ND_OUT_OF_MEMORY(error)
                                  : read_source(&source, options, *network, error);
    }
    if (status != ND_OK) {
        nd_source_place(&source, error);
        nd_network_free(*network);
        *network = NULL;
    }
    nd_source_close(&source);
    return status;
}

nd_status nd_network_read(const char *path, nd_network **network, nd_error *error) {
    return nd_network_read_with(path, &(nd_read_options){0}, network, error);
}
