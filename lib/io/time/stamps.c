#include "io/time/stamps.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/text/digits.h"
#include "base/text/unicode.h"

static const char STAMP_WORDS[] =
    "|time|timestamp|stamp|ts|t|date|datetime|dt|epoch|unixtime|hour|hr|hh|hhmm|minute|day|weekday|"
    "week|month|quarter|year|yr|interval|period|slot|timeslot|timestep|bin|bucket|snapshot|sample|"
    "sampled|polled|measured|collected|when|starttime|endtime|clock|utc|datum|zeit|uhrzeit|"
    "zeitstempel|fecha|hora|heure|horodatage|";
static const char FILLER_WORDS[] = "|start|starting|begin|beginning|end|ending|of|the|and|at|in|no|"
                                   "number|id|index|local|gmt|unix|iso|s|ms|ns|min|poll|step|"
                                   "measurement|collection|report|event|busy|peak|";
static const char SPAN_WORDS[] = "|hold|holding|duration|delay|latency|rtt|response|talk|handle|"
                                 "wait|uptime|ratio|version|";
static const char RECORD_WORDS[] = "|updated|update|modified|changed|created|added|installed|"
                                   "ordered|expires|expiry|";
static const char CALENDAR_WORDS[] =
    "|jan|feb|mar|apr|may|jun|jul|aug|sep|sept|oct|nov|dec|january|february|march|april|june|july|"
    "august|september|october|november|december|mon|tue|wed|thu|fri|sat|sun|monday|tuesday|"
    "wednesday|thursday|friday|saturday|sunday|am|pm|q|w|h|t|z|utc|";

typedef struct {
    int all, listed;
} word_count;

/* A word is a run of letters. */
static word_count count_words(const char *folded, const char *list) {
    word_count count = {0};
    for (const char *at = folded; *at != '\0';) {
        int length = 0;
        while (islower((unsigned char)at[length]) || (unsigned char)at[length] >= 0x80) {
            length++;
        }
        if (length > 0) {
            char word[24];
            snprintf(word, sizeof word, "|%.*s|", length, at);
            count.all++;
            count.listed += strstr(list, word) != NULL;
        }
        at += length > 0 ? length : 1;
    }
    return count;
}

nd_time_heading nd_time_heading_of(const char *text) {
    char name[128];
    nd_fold(text, ND_FOLD_CASE, name, sizeof name);
    name[strcspn(name, "([")] = '\0';
    if (count_words(name, SPAN_WORDS).listed > 0) {
        return ND_TIME_SPAN;
    }
    if (count_words(name, RECORD_WORDS).listed > 0) {
        return ND_TIME_RECORD;
    }
    const word_count words = count_words(name, STAMP_WORDS);
    return words.listed > 0 && words.listed + count_words(name, FILLER_WORDS).listed == words.all
               ? ND_TIME_STAMP
               : ND_TIME_UNKNOWN;
}

static bool is_year(const char *text) {
    return strncmp(text, "19", 2) == 0 || strncmp(text, "20", 2) == 0;
}

/* 1772442000 with up to nine more digits, or 20260302 with up to six. */
static bool is_bare_stamp(const char *text) {
    const int digits = nd_digits_at(text);
    if (text[digits] != '\0' && text[digits] != '.' && text[digits] != 't') {
        return false;
    }
    return (*text == '1' && digits >= 10 && digits % 3 == 1) ||
           (is_year(text) && digits >= 8 && digits <= 14 && digits % 2 == 0 &&
            strncmp(text + 4, "13", 2) < 0 && strncmp(text + 6, "32", 2) < 0);
}

/* 9:30, 2026-03, 2026年3月, 2/3/26 or 02.03.2026; not an address such as 10.1.1.1. */
static bool starts_with_stamp(const char *text) {
    const int first = nd_digits_at(text);
    const char mark = text[first];
    if (first == 0 || mark == '\0') {
        return false;
    }
    const char *rest = text + first + 1;
    const int second = nd_digits_at(rest);
    const int third = rest[second] == mark ? nd_digits_at(rest + second + 1) : 0;
    if (first == 4 && is_year(text)) {
        return strncmp(text + first, "\u5e74", 3) == 0 ||
               (second >= 1 && second <= 2 && (mark == '-' || mark == '/' || third > 0));
    }
    if (first > 2 || second == 0 || second > 2) {
        return false;
    }
    return mark == ':' ? second == 2
                       : strchr("-/.", mark) != NULL && (third == 2 || third == 4) &&
                             rest[second + 1 + third] != mark;
}

bool nd_is_stamp(const char *text) {
    char folded[64];
    nd_fold(text, ND_FOLD_CASE, folded, sizeof folded);
    if (is_bare_stamp(folded) || starts_with_stamp(folded)) {
        return true;
    }
    /* Mon 09:00, 2-Mar-26 or 2026-Q1; a single letter needs more than a number beside it. */
    const word_count words = count_words(folded, CALENDAR_WORDS);
    return words.all > 0 && words.listed == words.all &&
           (strlen(folded) > 4 || strpbrk(folded, "aeiou") != NULL || strstr(folded, "pm") != NULL);
}
