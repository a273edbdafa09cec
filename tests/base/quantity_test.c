#include <math.h>

#include "base/text/quantity.h"
#include "support/check.h"

static double parsed(nd_quantity quantity, const char *text) {
    double value = NAN;
    REQUIRE_OK(nd_quantity_parse(quantity, text, &value, &test_error));
    return value;
}

static nd_status parsing(nd_quantity quantity, const char *text) {
    double value = NAN;
    return nd_quantity_parse(quantity, text, &value, &test_error);
}

TEST(quantities_read_exactly_in_base_units) {
    static const struct {
        nd_quantity quantity;
        const char *text;
        double value;
    } cases[] = {
        {ND_RATE, "10G", 1e10},
        {ND_RATE, " 10 Gb/s ", 1e10},
        {ND_RATE, "3 Gbit/s", 3e9},
        {ND_RATE, "64kbps", 64e3},
        {ND_RATE, "1.1 MB/s", 8.8e6},
        {ND_RATE, "2\u00a0mbps", 2e6},
        {ND_RATE, "9600", 9600},
        {ND_SIZE, "1500 B", 1500},
        {ND_SIZE, "1.5kB", 1500},
        {ND_SIZE, "424 bits", 53},
        {ND_TIME, "1.1 ms", 0.0011},
        {ND_TIME, "3min", 180},
        {ND_TIME, "7 \u00b5s", 7e-6},
        {ND_TIME, "1:30", 90},
        {ND_TIME, "1:30 h", 5400},
        {ND_TIME, "1:30 min", 90},
        {ND_TIME, "1:30:00", 5400},
        {ND_TIME, "0:00:01.5", 1.5},
        {ND_TIME, "3m", 180},
        {ND_TIME, "1m 30s", 90},
        {ND_TIME, "1h30m", 5400},
        {ND_TIME, "1h30", 5400},
        {ND_TIME, "1 min. 30 sec.", 90},
        {ND_TIME, "1 hour, 2 minutes and 3 seconds", 3723},
        {ND_TIME, "1week", 604800},
        {ND_TIME, "2 days", 172800},
        {ND_TIME, "0 days 00:03:20", 200},
        {ND_TIME, "1 day, 2:00:00", 93600},
        {ND_TIME, "PT1M30S", 90},
        {ND_TIME, "P1DT1H", 90000},
        {ND_TIME, "P1W", 604800},
        {ND_FREQUENCY, "18 calls per hour", 0.005},
        {ND_FREQUENCY, "450/15min", 0.5},
        {ND_FREQUENCY, "604800/week", 1},
        {ND_LOAD, "72 CCS/h", 2},
        {ND_LOAD, "72 ccs per hour", 2},
        {ND_LOAD, "18 CCS/15min", 2},
        {ND_LOAD, "90 call-minutes/h", 1.5},
        {ND_LOAD, "50 mErl", 0.05},
        {ND_FREQUENCY, "18/h", 0.005},
        {ND_FREQUENCY, "2/ms", 2000},
        {ND_LENGTH, "500 m", 0.5},
        {ND_LENGTH, "1 mi", 1.609344},
        {ND_LOAD, "72CCS", 2},
        {ND_LOAD, "15E", 15},
        {ND_LOAD, "1E3", 1000},
        {ND_PROBABILITY, "0.7%", 0.007},
        {ND_PROBABILITY, "100%", 1},
        {ND_UTILIZATION, "1", 1},
        {ND_RATIO, "120%", 1.2},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        CHECK_NEAR(parsed(cases[at].quantity, cases[at].text), cases[at].value, 0);
    }
}

TEST(a_bare_number_takes_the_given_unit) {
    nd_unit unit;
    double value = 0;
    REQUIRE(nd_unit_parse(ND_RATE, "Mb/s", &unit));
    REQUIRE_OK(nd_quantity_parse_in(ND_RATE, "20.5", unit, &value, &test_error));
    CHECK(value == 20.5e6);
    REQUIRE_OK(nd_quantity_parse_in(ND_RATE, "3k", unit, &value, &test_error));
    CHECK(value == 3e3);
}

TEST(slips_are_refused_with_the_likely_meaning) {
    CHECK_REFUSED(parsing(ND_PROBABILITY, "1"), "did you mean 1%?");
    CHECK_REFUSED(parsing(ND_UTILIZATION, "80"), "did you mean 80%?");
    CHECK_REFUSED(parsing(ND_PROBABILITY, "101%"), "more than 100%");
    CHECK_REFUSED(parsing(ND_RATE, "-5 Mb/s"), "negative");
    CHECK_REFUSED(parsing(ND_RATE, "1e999"), "too large");
    CHECK_REFUSED(parsing(ND_COUNT, "2.5"), "whole");
    const char *nonsense[] = {"", "lots", "nan", "inf", "0x10", "10 ms", "1,5G", "10 MB/S", "1 2"};
    for (size_t at = 0; at < sizeof nonsense / sizeof *nonsense; at++) {
        CHECK_REFUSED(parsing(ND_RATE, nonsense[at]), "is not a rate");
    }
}

TEST(what_is_no_one_length_of_time_is_refused) {
    const char *slips[] = {"1:75",   "1:",    ":30",    "1:2:3:4", "1m 30m",  "30s 1m",
                           "1h 5",   "1 2",   "P1M",    "P",       "PT",      "1 month",
                           "1:30 s", "-1:30", "1m -5s", "1m and",  "1:30 pm", "1:30:00 min"};
    for (size_t at = 0; at < sizeof slips / sizeof *slips; at++) {
        CHECK_REFUSED(parsing(ND_TIME, slips[at]), "is not a time");
    }
    CHECK_REFUSED(parsing(ND_FREQUENCY, "5 Mb/s"), "is not a rate of events");
    CHECK_REFUSED(parsing(ND_FREQUENCY, "5/0s"), "is not a rate of events");
    CHECK_REFUSED(parsing(ND_LOAD, "5 calls/h"), "is not a load");
}

TEST(people_see_scaled_units) {
    CHECK_TEXT(nd_show(ND_RATE, 9.92e9).text, "9.92 Gb/s");
    CHECK_TEXT(nd_show(ND_RATE, 999999).text, "1 Mb/s");
    CHECK_TEXT(nd_show(ND_TIME, 0.0231052).text, "23.11 ms");
    CHECK_TEXT(nd_show(ND_TIME, 0).text, "0 s");
    CHECK_TEXT(nd_show(ND_PROBABILITY, 0.0660967).text, "6.61%");
    CHECK_TEXT(nd_show(ND_NUMBER, 678290).text, "678,290");
    CHECK_TEXT(nd_show(ND_TIME, INFINITY).text, "unbounded");
    CHECK_TEXT(nd_show(ND_TIME, NAN).text, "-");
}
