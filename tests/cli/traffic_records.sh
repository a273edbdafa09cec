#!/bin/bash
# What a record means. Expected values are the seconds on a trunk, added up from the rows by hand.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# carries CALLS SECONDS OPTION...: all within one busy hour.
carries() {
    run 0 traffic calls.csv --format json "${@:3}"
    holds ".summary | .calls == $1 and (.busy_hour_erlangs | near($2 / 3600; 1e-12))"
}

table() {
    printf '%s\n' "$@" >calls.csv
}

# asterisk CALLER CALLED CHANNEL FAR_CHANNEL APPLICATION DATA TIME SECONDS [TALK [UNIQUE_ID]]
asterisk() {
    printf ',%s,%s,in,,%s,%s,%s,"%s",2026-03-02 %s,,,%s,%s,ANSWERED,DOCUMENTATION,%s\n' \
        "${@:1:8}" "${9:-0}" "${10:-}"
}

# smdr TIME CONNECTED RING INTERNAL ID CONTINUES PARTY PARTY HOLD PARK
smdr() {
    printf '2026/03/02 %s,%s,%s,5550100,I,200,200,,%s,%s,%s,%s,,%s,,%s,%s\n' "$@"
}

test_ringing_queueing_and_holding_add_to_talk() {
    table 'Start,Ring (s),Queue Time,Talk Time (min),Hold Time' '2026-03-02 10:00:00,10,0:20,2,30' \
        '2026-03-02 10:05:00,15,,,'
    carries 2 195
    carries 1 120 --duration 'Talk Time (min)'
    mentions stdout 'is not counted' 'Ring (s)+Queue Time+Hold Time'
    table start,answer,billsec '2026-03-02 10:00:00,2026-03-02 10:00:25,100'
    carries 1 125
    table 'Start,Ring Time,Talk Time,Transfer Time,Wrap Time' '2026-03-02 10:00:00,10,100,7,60'
    carries 1 110
    holds '.warnings[0] | endswith("\"Talk Time+Ring Time+Transfer Time\"")'
    carries 1 117 --duration 'Talk Time+Ring Time+Transfer Time'
    table start,billsec '2026-03-02 10:00:00,100'
    carries 1 100
    mentions stdout 'leaves out ringing'
}

test_rows_tell_whether_a_duration_holds_the_ringing() {
    table start,duration,ring '2026-03-02 10:00:00,100,10'
    run 2 traffic calls.csv
    mentions stderr '--duration "duration+ring"'
    carries 1 110 --duration duration+ring
    carries 1 100 --duration duration
    echo '2026-03-02 10:10:00,0,30' >>calls.csv
    carries 2 140
    sed -i 's/,0,30/,30,30/' calls.csv
    carries 2 130
}

test_a_duration_is_held_against_the_end() {
    table start,end,duration '2026-03-02 10:00:00,2026-03-02 10:01:40,1000'
    carries 1 100
    holds '.warnings[0] | contains("is more than") and contains("line 2")'
    carries 1 1000 --duration duration
    holds '.warnings | length == 1'
    table start,end,duration '2026-03-02 10:00,2026-03-02 10:03,200' '2026-03-02 10:10,,50'
    carries 2 250
    holds '.warnings == []'
    # Summer time begins, and ends.
    table start,end,duration '2026-03-29 01:59:00,2026-03-29 03:01:00,120'
    carries 1 120
    table start,end,duration '2026-10-25 02:59:00,2026-10-25 02:01:00,120'
    carries 1 120
}

test_units_in_a_row_or_a_column() {
    table 'start,talk time,ring time' ',(min),s' '2026-03-02 10:00:00,2,10' '2026-03-02 10:05:00,1,n/a'
    carries 2 190
    holds '.summary.rows == 2 and (.warnings[0] | contains("no number") and contains("line 4"))'
    table start,duration,unit '2026-03-02 10:00:00,2,minutes' '2026-03-02 10:00:00,30,sec'
    carries 2 150
}

test_what_may_be_wrong_is_said() {
    asterisk 201 202 PJSIP/desk-00000001 PJSIP/lobby-00000002 Dial PJSIP/lobby 10:00:00 60 >calls.csv
    carries 1 60
    mentions stdout 'between short numbers'
    sed -i s/,in,/,from-internal,/ calls.csv
    asterisk 5550100 5550101 SIP/one-00000003 SIP/two-00000004 Dial SIP/two/5550101 10:00:00 9 >>calls.csv
    carries 1 9
    mentions stdout 'may both be trunks'
}

test_identifiers_that_a_spreadsheet_rounded_join_nothing() {
    table start,duration,call_id '2026-03-02 10:00:00,60,1.77E+15' '2026-03-02 10:30:00,60,1.77E+15'
    carries 2 120
}

test_an_end_of_zero() {
    table date,start,end 2026-03-02,23:50:00,0:00:00
    carries 1 600
    printf '%s\n' 2026-03-02,10:00:00,00:00:00 2026-03-02,10:00:00,10:01:00 >>calls.csv
    carries 1 60
    holds '.summary.skipped_rows == 2'
}

test_internal_calls_are_left_out() {
    table start,duration,Direction '2026-03-02 10:00:00,60,Internal'
    run 2 traffic calls.csv
    mentions stderr --keep-internal
    echo '2026-03-02 10:00:00,100,International' >>calls.csv
    carries 1 100
    holds '.summary.internal_rows == 1 and (.warnings[0] | contains("1 row is left out as internal"))'
    carries 2 160 --keep-internal
}

test_a_queued_caller_holds_the_trunk_between_attempts() {
    {
        asterisk 5550100 600 PJSIP/telco-0000000a PJSIP/202-0000000c Queue help 10:01:00 100
        asterisk 5550100 600 PJSIP/telco-0000000a PJSIP/201-0000000b Queue help 10:00:00 15
    } >calls.csv
    carries 1 160 --group-by trunk
    holds '.summary.merged_rows == 1'
    holds '[.groups[] | [.id, .mean_hold_s]] | sort ==
           [["PJSIP/201", 15], ["PJSIP/202", 100], ["PJSIP/telco", 160]]'
    # The name comes round again after a restart, and a timeslot with the next call.
    {
        asterisk 5550199 600 PJSIP/telco-0000000a '' Queue help 10:20:00 40
        asterisk 5550100 600 DAHDI/1-1 '' Queue help 10:30:00 10
        asterisk 5550100 600 DAHDI/1-1 '' Queue help 10:31:00 10
    } >>calls.csv
    carries 4 220
    {
        asterisk 5550100 600 DAHDI/1-1 '' Dial '' 10:00:00 20 0 1772445600.1
        asterisk 5550100 600 DAHDI/1-1 '' Dial '' 10:00:20 50 0 1772445600.1
        asterisk 5550100 600 DAHDI/1-1 '' Dial '' 10:01:10 30 0 1772445670.4
    } >calls.csv
    carries 2 100
}

test_only_trunks_count_among_asterisks_channels() {
    {
        asterisk 5550100 600 PJSIP/telco-00000001 'Local/201@q-00000002;1' Queue help 10:00:00 100
        asterisk 5550100 201 'Local/201@q-00000002;2' PJSIP/201-00000003 Dial PJSIP/201 10:00:00 100
        asterisk 202 203 PJSIP/202-00000004 PJSIP/203-00000005 Dial PJSIP/203 10:00:00 500
        asterisk 202 112 PJSIP/202-00000006 PJSIP/telco-00000007 Dial PJSIP/112@telco 10:10:00 30
        asterisk 5550101 5550102 PJSIP/telco-00000008 PJSIP/telco-00000009 Dial \
            PJSIP/5550102@telco 10:20:00 7
    } >calls.csv
    carries 4 144
    holds '.summary.internal_rows == 2'
    carries 5 644 --keep-internal
}

test_the_last_to_join_a_conference_holds_a_trunk() {
    {
        asterisk 5550100 800 SIP/telco-00000001 SIP/telco-00000002 ConfBridge 1 10:00:00 900 800
        asterisk 5550100 800 SIP/telco-00000001 SIP/other-00000003 ConfBridge 1 10:00:00 900 600
        asterisk 5550101 800 SIP/telco-00000002 SIP/other-00000003 ConfBridge 1 10:01:40 800 600
    } >calls.csv
    carries 3 2300 --group-by trunk
    holds '[.groups[] | [.id, .calls]] == [["SIP/telco", 2], ["SIP/other", 1]]'
}

test_freeswitch_leaves_quotes_in_names_single() {
    local name call=0
    for name in 'Front "A" desk' 'Desk "B"' '"C", front' 'Desk 5"' '' 'Desk, ""D""'; do
        printf '"%s","5550100","1000","public","2026-03-02 10:00:00","","2026-03-02 10:00:10",' "$name"
        echo '"10","0","NO_ANSWER","a'$((call += 1))'","","","PCMU","PCMU"'
    done >calls.csv
    carries 6 60
    sed -i '1s/5550100/1001/; 1s/public/default/' calls.csv
    carries 5 50
    table 'start,duration,name' '2026-03-02 10:00:00,60,"Front "A" desk"'
    run 2 traffic calls.csv
    mentions stderr calls.csv:2 'closing quote'
}

test_cdr_custom() {
    table ',5550100,200,in,SIP/t-00000001,,Dial,SIP/200,2026-03-02 10:00:00,,2026-03-02 10:00:45,45,0,BUSY,BILLING,,1.1,,7'
    carries 1 45
}

test_ip_office_segments_follow_one_another() {
    {
        smdr 10:00:00 00:01:00 5 0 71 1 E200 T9001 10 0
        smdr 10:00:30 00:09:00 3 1 72 0 E200 E201 0 0
        smdr 10:00:00 00:00:20 0 0 71 1 E201 T9001 0 15
        smdr 10:00:00 00:02:00 0 0 71 0 T9001 T9002 0 0
    } >calls.csv
    carries 2 350 --group-by trunk
    holds '.summary | .internal_rows == 1 and .merged_rows == 2'
    holds '.groups[] | select(.id == "T9001") | .mean_hold_s == 230'
}

test_cucm() {
    local header=origLegCallIdentifier,dateTimeOrigination,destLegIdentifier,dateTimeDisconnect
    local types='INTEGER,INTEGER,INTEGER,INTEGER,INTEGER,VARCHAR(129),VARCHAR(129)'
    header+=,duration,origDeviceName,destDeviceName
    table "$header" "$types" 11,1772445600,12,1772445700,80,Carrier,SEP00005E005301 \
        13,1772445600,14,1772445900,290,SEP00005E005301,CSFDESK "$header" "$types" \
        11,1772445710,14,1772445750,40,Carrier,CSFDESK 15,1772445800,16,1772445830,0,CSFDESK,Carrier
    carries 2 180
    holds '.summary | .rows == 4 and .internal_rows == 1 and .skipped_rows == 0'
}

test_3cx() {
    local day=2026/03/02
    table "Call 1,0A_1,00:01:00,$day 10:00:00,$day 10:00:10,$day 10:01:10,TerminatedBySrc,5550100,Ext.100,10000,100" \
        "Call 2,0A_2,,$day 10:00:00,,$day 10:00:30,Failed_Cancelled,Ext.101,5550101,101,10000" \
        "Call 3,0A_3,00:05:00,$day 10:00:00,$day 10:00:00,$day 10:05:00,TerminatedByDst,Ext.102,Ext.103,102,103"
    carries 2 100
    sed -i 1ihistoryid,callid,duration,time-start,time-answered,time-end,reason,from-no,to-no,from-dn,to-dn calls.csv
    carries 2 100
    holds '.summary.internal_rows == 1'
}

# Seeded calls of up to four rows with gaps, in no order: each lasts from its first to its last.
test_rows_of_a_call_against_their_span() {
    awk 'BEGIN { srand(2); print "start,duration,call id"
        for (call = 1; call <= 3000; call++) {
            at = first = int(rand() * 2000); end = 0
            for (row = int(rand() * 4); row >= 0; row--) {
                span = 1 + int(rand() * 90); end = at + span > end ? at + span : end
                rows[count++] = 1772445600 + at "," span "," call
                at += int(rand() * 3) == 0 ? span : int(rand() * 150)
            }
            sum += end - first
        }
        while (count > 0) { at = int(rand() * count); print rows[at]; rows[at] = rows[--count] }
        print sum >"expected" }' >calls.csv
    carries 3000 "$(<expected)"
}

test_both_legs_of_a_freeswitch_call_are_one_call() {
    local row='A,5550100,%s,public,2026-03-02 10:00:%s,,2026-03-02 10:10:00,%s,0,NORMAL_CLEARING,%s,%s,,,\n'
    # shellcheck disable=SC2059
    printf "$row" 1000 05 595 b1 '' 5550111 00 600 a1 b1 5550111 00 600 a2 '' >calls.csv
    carries 2 1200
    holds '.summary.merged_rows == 1'
}

test_lengths_in_full_width_digits() {
    table start,talk,ring '2026-03-02 10:00,６００,１０' '2026-03-02 10:00,０：０２：００,１ｍ'
    carries 2 790
    table start,duration '2026-03-02 10:00,60²'
    run 2 traffic calls.csv
}

test_short_words_for_an_internal_call() {
    table start,duration,direction,type '2026-03-02 10:00,60,In,INT' '2026-03-02 10:00,70,Int,' \
        '2026-03-02 10:00,80,,Ext to Ext' '2026-03-02 10:00,90,,Station-to-Station' \
        '2026-03-02 10:00,100,Out,International'
    carries 2 160
}

run_tests
