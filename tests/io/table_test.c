#include <math.h>
#include <string.h>
#include <zip.h>
#include <zlib.h>

#include "io/files.h"
#include "io/workbook/workbook.h"
#include "support/check.h"

static char shown[1024];

/* Shows the scratch file as LINE:cell|cell;... with each number in plain form. */
static nd_status show_scratch(nd_decimal decimal, const char *sheet) {
    nd_source source;
    nd_table_reader table = {0};
    nd_status status = nd_source_open_table(&source, scratch_path(),
                                            (nd_table_input){.sheet = sheet}, &test_error);
    status = status == ND_OK ? nd_table_open(&table, &source, decimal, &test_error) : status;
    shown[0] = '\0';
    while (status == ND_OK && (status = nd_table_next(&table, &test_error)) == ND_OK &&
           table.cells.count > 0) {
        snprintf(shown + strlen(shown), sizeof shown - strlen(shown), "%d:", source.blamed_line);
        for (int column = 0; status == ND_OK && column < table.cells.count; column++) {
            char room[ND_CELL_NUMBER_SIZE];
            const char *text = NULL;
            status = nd_table_plain(&table, column, room, &text, &test_error);
            snprintf(shown + strlen(shown), sizeof shown - strlen(shown), "%s%c", text,
                     column + 1 < table.cells.count ? '|' : ';');
        }
    }
    if (status != ND_OK) {
        nd_source_place(&source, &test_error);
    }
    nd_table_close(&table);
    nd_source_close(&source);
    return status;
}

static nd_status show(const char *text, nd_decimal decimal) {
    write_scratch(text, strlen(text));
    return show_scratch(decimal, NULL);
}

TEST(tables_read_alike_however_they_were_saved) {
    static const char *const cases[][2] = {
        {"a,b\r\n x , 1.5 \r\n", "1:a|b;2:x|1.5;"},
        {"a;b\nx;1,5\ny;2,5\nz;3,5\n", "1:a|b;2:x|1.5;3:y|2.5;4:z|3.5;"},
        {"Traffic, 2027\n\na\tb\n\t2\n", "1:Traffic, 2027;3:a|b;4:|2;"},
        {"Plan; draft\na,b\nx,1\n", "1:Plan; draft;2:a|b;3:x|1;"},
        {"a,b\nx;y,1\nz;w,2\n", "1:a|b;2:x;y|1;3:z;w|2;"},
        {"sep=|\na|b,c\n", "2:a|b,c;"},
        {"a,b\n\"x\ny \"\"z\"\"\",19\" rack\n,,\nlast,", "1:a|b;2:x\ny \"z\"|19\" rack;5:last;"},
        {"a;b\nx;1.500\ny;2,5 Mb/s\n", "1:a|b;2:x|1500;3:y|2.5 Mb/s;"},
        {"a,b\nx,\"1,500\"\ny,\"1,234,567.5\"\n", "1:a|b;2:x|1500;3:y|1234567.5;"},
        {"a;b\n1'234;12\u00a0345,5\n", "1:a|b;2:1234|12345.5;"},
        {"a,b\nx,1.500\n", "1:a|b;2:x|1.500;"},
        {"a;b\nx;0,500\n", "1:a|b;2:x|0.500;"},
        {"\"a\",\"b\"\n\" x \",\"\",\"y\"\"\",\"p\nq\",z\nend", "1:a|b;2:x||y\"|p\nq|z;4:end;"},
    };
    for (int at = 0; at < ND_COUNT_OF(cases); at++) {
        REQUIRE_OK(show(cases[at][0], ND_DECIMAL_UNKNOWN));
        CHECK_TEXT(shown, cases[at][1]);
    }
}

TEST(a_number_open_to_two_readings_is_refused_until_the_user_says) {
    CHECK_REFUSED(show("a;b\nx;1,500\n", ND_DECIMAL_UNKNOWN), ":2: \"1,500\" could have");
    CHECK_MENTIONS(test_error.message, "--decimal");
    CHECK_REFUSED(show("a;b\nx;1.500\n", ND_DECIMAL_UNKNOWN), "--decimal");
    REQUIRE_OK(show("a;b\nx;1,500\n", ND_DECIMAL_COMMA));
    CHECK_TEXT(shown, "1:a|b;2:x|1.500;");
    CHECK_REFUSED(show("a;b\nx;1,5\ny;2.5\n", ND_DECIMAL_UNKNOWN), "decimal comma of line 2");
    CHECK_REFUSED(show("a,b\n\"x,1\n", ND_DECIMAL_UNKNOWN), "never closed");
}

TEST(headings_give_their_name_and_unit) {
    const char *const texts[] = {"Rate (Mbit/s)", "rate_mbps", "RATE in Mb/s", "Rate [ Mbps ]",
                                 "Rate MB/s"};
    for (int at = 0; at < ND_COUNT_OF(texts); at++) {
        nd_heading heading = nd_heading_of(texts[at]);
        nd_unit unit;
        REQUIRE(nd_heading_unit(&heading, ND_RATE, &unit));
        CHECK(unit.shift == 6 && unit.factor == (at == 4 ? 8 : 1));
        CHECK(nd_heading_is(&heading, "|load|rate|"));
    }
    const nd_heading end = nd_heading_of(" A-End ");
    CHECK(nd_heading_is(&end, "|aend|") && !nd_heading_is(&end, "|a|a_ends|"));
}

static void write_gzipped(const char *mode, const char *text, int times) {
    gzFile file = gzopen(scratch_path(), mode);
    REQUIRE(file != NULL);
    while (times-- > 0) {
        gzputs(file, text);
    }
    gzclose(file);
}

TEST(gzip_is_unpacked_within_limits) {
    write_gzipped("wb", "a,b\n", 1);
    write_gzipped("ab", "x,1\n", 1);
    REQUIRE_OK(show_scratch(ND_DECIMAL_UNKNOWN, NULL));
    CHECK_TEXT(shown, "1:a|b;2:x|1;");
    write_scratch("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b\xd4", 12);
    CHECK_REFUSED(show_scratch(ND_DECIMAL_UNKNOWN, NULL), "cut short");
    CHECK(nd_check_unpacked((nd_unpacking){1e8, 2e9}, 1e7, 1, &test_error) == ND_OK);
    CHECK_REFUSED(nd_check_unpacked((nd_unpacking){1e5, 1e8}, 0, 1, &test_error), "limit");
    CHECK_REFUSED(nd_check_unpacked((nd_unpacking){1e10, 1e11}, 0, 1, &test_error), "limit");
}

static void write_workbook(const char *first_sheet, const char *second_sheet) {
    const char *const parts[][2] = {
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='a' Target='one.xml'/>"
         "<Relationship Id='b' Target='/xl/two.xml'/></Relationships>"},
        {"xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='One' r:id='a'/>"
                            "<sheet name='Two' r:id='b'/></sheets></workbook>"},
        {"xl/sharedStrings.xml", "<sst><si><t>from</t></si><si><r><t>New </t></r><r><t>York, "
                                 "\"NY\"</t></r><rPh><t>no</t></rPh></si></sst>"},
        {"xl/styles.xml",
         "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[h]:mm:ss'/>"
         "<numFmt numFmtId='165' formatCode='[Red]0 &quot;days&quot;'/></numFmts><cellXfs><xf/>"
         "<xf numFmtId='22'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"},
        {"xl/one.xml", first_sheet},
        {"xl/two.xml", second_sheet},
    };
    write_scratch("", 0);
    zip_t *archive = zip_open(scratch_path(), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    REQUIRE(archive != NULL);
    for (int at = 0; at < ND_COUNT_OF(parts); at++) {
        zip_source_t *part = zip_source_buffer(archive, parts[at][1], strlen(parts[at][1]), 0);
        REQUIRE(zip_file_add(archive, parts[at][0], part, 0) >= 0);
    }
    REQUIRE(zip_close(archive) == 0);
}

TEST(a_sheet_reads_as_a_table_with_its_own_row_numbers) {
    const char *sheet =
        "<worksheet><row r='2'><c r='A2' t='s'><v>0</v></c><c r='C2' t='s'><v>1</v></c></row>"
        "<row><c s='1'><v>46083.5</v></c><c s='2'><v>1.25</v></c><c s='3'><v>1.125</v></c></row>"
        "<row r='9'><c "
        "t='inlineStr'><is><t>in</t></is></c><c><f>1+1</f><v>2</v></c></row></worksheet>";
    write_workbook("<worksheet/>", sheet);
    REQUIRE_OK(show_scratch(ND_DECIMAL_COMMA, NULL));
    CHECK_TEXT(shown, "2:from||New York, \"NY\";3:2026-03-02 12:00:00|30:00:00|1.125 days;"
                      "9:in|2;");
    write_workbook(sheet, sheet);
    CHECK_REFUSED(show_scratch(ND_DECIMAL_UNKNOWN, NULL), "--sheet with one of: One, Two");
    REQUIRE_OK(show_scratch(ND_DECIMAL_UNKNOWN, "two"));
}
