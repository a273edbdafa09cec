#include "io/wrong_file.h"

#include <string.h>

#include "io/text/json_fields.h"

static const char RESULT[] = "it is a result of netdim, not an input: give the file that it was "
                             "made from, or a plan that --save wrote";
static const char PACKED[] = "it is packed, and not with gzip: unpack it first";
static const char PICTURE[] = "it is a picture: type its figures into a spreadsheet, and give that "
                              "as CSV or .xlsx";
static const char PAGE[] = "it is a web page: give the file that it was made from, or copy its "
                           "table into a spreadsheet and save that as CSV or .xlsx";
static const char NETWORK[] = "it is a network: give it as the command's operand";
static const char CATALOGUE[] = "it is a price catalogue: give it with --catalogue";

typedef struct {
    const char *sign;
    const char *advice;
} telltale;

static const telltale SIGNATURES[] = {
    {"\xd0\xcf\x11\xe0",
     "it is an old .xls workbook, or one with a password: save it as .xlsx or CSV"},
    {"%PDF-", "it is a PDF: give the spreadsheet that it was made from, as CSV or .xlsx"},
    {"{\\rtf", "it is a document with formatting: save it as plain text, or its table as CSV"},
    {"<!DOCTYPE html", PAGE},
    {"<!doctype html", PAGE},
    {"<html", PAGE},
    {"\x89PNG", PICTURE},
    {"\xff\xd8\xff", PICTURE},
    {"GIF89a", PICTURE},
    {"\3757zXZ", PACKED},
    {"BZh91AY", PACKED},
    {"\x28\xb5\x2f\xfd", PACKED},
    {"7z\xbc\xaf", PACKED},
    {"Rar!\x1a", PACKED},
};

static const telltale OUTER_KEYS[] = {
    {"command", RESULT},
    {"jobs", "it is a study: run it with netdim batch"},
    {"stations", "it is a network of queues: solve it with netdim queue network"},
    {"modules", CATALOGUE},
    {"span", CATALOGUE},
    {"nodes", NETWORK},
    {"links", NETWORK},
    {"targets", NETWORK},
};

nd_status nd_refuse_as_network(nd_error *error) {
    return ND_FAIL(error, "it has demands but no \"links\": give the network's file, and this one "
                          "with --demands");
}

nd_status nd_refuse_result(nd_error *error) {
    return ND_FAIL(error, "%s", RESULT);
}

static bool has_at(const char *bytes, size_t size, size_t place, const char *sign) {
    return size >= place + strlen(sign) && memcmp(bytes + place, sign, strlen(sign)) == 0;
}

nd_status nd_check_signature(const char *bytes, size_t size, nd_error *error) {
    enum { FIRST_MEMBER_NAME = 30 }; /* its place in a zip archive */
    for (int at = 0; at < ND_COUNT_OF(SIGNATURES); at++) {
        if (has_at(bytes, size, 0, SIGNATURES[at].sign)) {
            return ND_FAIL(error, "%s", SIGNATURES[at].advice);
        }
    }
    if (has_at(bytes, size, 0, "PK\x03\x04") &&
        has_at(bytes, size, FIRST_MEMBER_NAME, "mimetype")) {
        return ND_FAIL(error, "it is an OpenDocument file, such as .ods: save it as .xlsx or CSV");
    }
    return ND_OK;
}

nd_status nd_check_outer_key(const char *key, const char *const *known, nd_error *error) {
    const nd_status status = nd_json_check_key(key, known, error);
    for (int at = 0; status != ND_OK && at < ND_COUNT_OF(OUTER_KEYS); at++) {
        if (strcmp(key, OUTER_KEYS[at].sign) == 0) {
            return ND_FAIL(error, "by its key \"%s\" %s", key, OUTER_KEYS[at].advice);
        }
    }
    return status;
}
