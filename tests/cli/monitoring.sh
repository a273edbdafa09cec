#!/bin/bash
# What monitoring systems and flow collectors export, and one statistic of samples in time.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

T=1772442000

network() {
    echo '{"netdim": 1, "links": [
        {"id": "AB", "from": "r1", "to": "r2", "capacity": "10G",
         "from_interface": "GigabitEthernet0/1", "to_interface": "xe-0/0/0"},
        {"id": "BC", "from": "r2", "to": "r3", "capacity": "10G",
         "from_interface": "xe-0/0/1", "to_interface": "eth0"}]}' >net.json
}

# loads FILE OPTION...
loads() {
    network
    run 0 estimate net.json --loads "$@" --format json
}

# measures FROM TO BPS
measures() {
    holds ".links[] | select(.from == \"$1\" and .to == \"$2\") | .measured_bps | near($3; 1e-9)"
}

# refuses TEXT FILE OPTION...
refuses() {
    network
    run 2 estimate net.json --loads "${@:2}"
    mentions stderr "$1"
}

# prometheus LABELS VALUE...: five minutes apart.
prometheus() {
    local value values='' time=$T
    for value in "${@:2}"; do
        values+="${values:+,}[$time,\"$value\"]"
        time=$((time + 300))
    done
    printf '{"status":"success","data":{"resultType":"matrix","result":[
        {"metric":{%s"instance":"R1.example.net:161","ifName":"Gi0/1"},"values":[%s]}]}}' "$1" "$values"
}

# 1 to 100 Mb/s in a shuffled order, with a gap after each.
hundred_samples() {
    echo 'time,device,interface,in (b/s),out (b/s)'
    awk -v t=$T 'BEGIN { for (k = 0; k < 100; k++)
        printf "%d,r1,Gi0/1,5,%d\n%d,r1,Gi0/1,NaN,\n", t + 600 * k, (k * 37 % 100 + 1) * 1e6, t + 600 * k + 300 }'
}

test_statistics_leave_out_gaps() {
    local pair
    hundred_samples >samples.csv
    for pair in p95:95e6 p99.9:100e6 p50:50e6 p1:1e6 max:100e6 mean:50.5e6; do
        loads samples.csv --statistic "${pair%:*}"
        measures r1 r2 "${pair#*:}"
    done
    loads samples.csv
    measures r1 r2 95e6
    measures r2 r1 5
    mentions stdout 'the p95 of' 'links with no series (2): BC from r2 to r3'
    refuses --statistic samples.csv --statistic 95
}

test_a_series_goes_on_through_a_folder() {
    hundred_samples >all
    mkdir days
    head -n 81 all | gzip >days/1.csv.gz
    sed 2,81d all >days/2.csv
    loads days --statistic p90
    measures r1 r2 90e6
    loads days/2.csv --loads days/1.csv.gz --statistic mean
    measures r1 r2 50.5e6
}

test_counters_go_on_from_file_to_file() {
    local header=time,device,interface,ifHCInOctets,ifHCOutOctets
    printf '%s\n' $header '2026-03-02 23:55,r1,Gi0/1,0,0' >1.csv
    printf '%s\n' $header '2026-03-03 00:00,r1,Gi0/1,300,600' >2.csv
    loads 1.csv --loads 2.csv
    measures r2 r1 8
    measures r1 r2 16
}

test_a_plain_list_may_spell_nodes_otherwise() {
    printf '%s\n' 'from,to,load (kb/s)' R1.example.net,r2,5 >plain.csv
    loads plain.csv
    measures r1 r2 5000
}

test_librenms() {
    printf '%s\n' '"Device","Port","Speed","Down","Up","Media","Description"' \
        '"r1.example.net","Gi0/1","10 Gbps","1.25 Gbps","300 Mbps","Ethernet","to r2"' \
        '"r1.example.net","Gi0/7","1 Gbps","1 Mbps","0 bps","Ethernet","shop"' >ports.csv
    loads ports.csv
    measures r2 r1 1.25e9
    measures r1 r2 3e8
    mentions stdout 'match no link (1): r1.example.net Gi0/7'
    printf '%s\n' 'Device ID,Hostname,Port,In Errors,In Rate (bps),Out Rate (bps),Out Error Rate' \
        '7,r1,Gi0/1,3,1.5 GiBbps,800 Bbps,0 EPS' >ports.csv
    loads ports.csv
    measures r2 r1 1610612736
    measures r1 r2 800
    printf '%s\n' hostname,ifName,ifOutOctets,ifOutOctets_delta,ifOutOctets_rate r1,Gi0/1,99999,300000,1000 >ports.csv
    loads ports.csv
    measures r1 r2 8000
}

test_prometheus_counters_reset_and_wrap() {
    prometheus '"__name__":"ifHCOutOctets",' 9000000 9300000 NaN 10500000 100 300100 >raw.json
    loads raw.json --statistic max
    measures r1 r2 16000
    loads raw.json --statistic mean
    measures r1 r2 12000
    mentions stdout 'were reset'
    prometheus '"__name__":"ifInOctets",' 4294867296 200000 >raw.json
    loads raw.json
    measures r2 r1 8000
    mentions stdout 'wrap unseen'
    prometheus '"__name__":"ifHCOutOctets",' 9 1 8 2 7 3 6 4 >raw.json
    refuses 'a counter or a rate' raw.json
}

test_prometheus_rates_say_neither_unit_nor_way() {
    prometheus '' 1000 NaN 3000 >query.json
    refuses --load-direction query.json
    refuses 'bits or bytes' query.json --load-direction in
    loads query.json --load-direction in --load-unit B/s --statistic mean
    measures r2 r1 16000
    mv query.json core-out.json
    loads core-out.json --load-unit b/s
    measures r1 r2 3000
    printf '{"status":"success","data":{"resultType":"vector","result":[{"metric":
        {"instance":"r3:9100","device":"eth0","direction":"transmit"},"value":[%d.5,"50"]}]}}' $T >now.json
    loads now.json --load-unit B/s
    measures r3 r2 400
    echo '{"status":"error","errorType":"bad_data","error":"too many points"}' >bad.json
    refuses 'too many points' bad.json
}

test_rrdtool() {
    printf '%s\n' '<xport><meta><step>300</step><legend><entry>in</entry><entry>out</entry></legend></meta>' \
        '<data><row><t>1</t><v0>1.0e+03</v0><v1>2.0e+03</v1></row><row><v>NaN</v><v>-4.0e+03</v></row>' \
        '</data></xport>' >r1_Gi0-1.xml
    refuses 'bits or bytes' r1_Gi0-1.xml
    loads r1_Gi0-1.xml --load-unit B/s --statistic mean
    measures r2 r1 8000
    measures r1 r2 24000
    printf '%s\n' '{"about":"RRDtool graph JSON output","meta":{"legend":["r2 xe-0/0/1 out bytes",' \
        '"r2 -> r1 bits"]},"data":[["1772442300",10,7],["1772442600",null,9]]}' >export.json
    loads export.json --statistic mean
    measures r2 r3 80
    measures r2 r1 8
}

test_cacti() {
    printf '%s\n' '"Title","r2 - Traffic - xe-0/0/1"' '"Vertical Label","bytes per second"' \
        '"Start Date","2026-03-02 09:00:00"' '"Step","300"' '""' '"Date","Inbound","Outbound","col3"' \
        '"2026-03-02 09:05:00","1.0e+02","200","1"' '"2026-03-02 09:10:00","NaN","400","1"' >graph.csv
    loads graph.csv --statistic mean
    measures r3 r2 800
    measures r2 r3 2400
    sed -i 's/bytes per second//' graph.csv
    refuses 'bits or bytes' graph.csv
}

test_zabbix() {
    local item='Interface Gi0/1(in from r3 errors): Bits sent' file
    printf '%s\n' host,name,clock,num,value_min,value_avg,value_max "r1,$item,$T,60,1,20,90" \
        "r1,$item,$((T + 3600)),60,1,40,70" "r1,Interface Gi0/1(): Outbound packets discarded,$T,60,0,999,999" >trends.csv
    printf '{"host":{"host":"r1"},"itemid":4,"name":"%s","clock":%d,"min":1,"avg":%d,"max":%d}\n' \
        "$item" $T 20 90 "$item" $((T + 3600)) 40 70 >trends.ndjson
    for file in trends.csv trends.ndjson; do
        loads $file --statistic mean
        measures r1 r2 30
        loads $file --statistic max
        measures r1 r2 90
    done
}

test_bytes_in_a_table_are_counters_only_if_they_rise() {
    local minute
    echo date,time,router,port,out_bytes >bytes.csv
    for minute in 5 4 3 2 1 0; do echo "03/04/2026,09:0$minute,r1,Gi0/1,$((minute * 600))"; done >>bytes.csv
    loads bytes.csv
    measures r1 r2 80
    sed -i 's/1800$/5/' bytes.csv
    refuses 'a counter or a rate' bytes.csv
    loads bytes.csv --load-unit B/s --statistic max
    measures r1 r2 24000
}

test_doubtful_loads_are_named() {
    printf '%s\n' device,interface,in,out r1,Gi0/1,1000,11e9 r2,xe-0/0/0,9e9,1000 >ends.csv
    network
    run 1 estimate net.json --loads ends.csv --format json
    mentions stdout 'read as b/s' 'AB from r1 to r2, 11 Gb/s of 10 Gb/s' \
        'disagree (1): AB from r1 to r2, 11 Gb/s sent and 9 Gb/s received'
    echo r1,Gi0/1,5,5 >>ends.csv
    refuses 'several values for one time' ends.csv
    printf '%s\n' device,interface,in,out r9,Gi0/1,1,1 >ends.csv
    refuses 'r9 Gi0/1' ends.csv
}

test_units_in_headings() {
    printf '%s\n' 'DEVICE,INTERFACE,IN (MB/S),OUT (GB/S)' r1,Gi0/1,5,2 >units.csv
    loads units.csv
    measures r2 r1 5e6
    printf '%s\n' 'device,interface,rxBytes/sec,out kB/s' r1,Gi0/1,5,2 >units.csv
    loads units.csv
    measures r2 r1 40
    measures r1 r2 16000
    printf '%s\n' 'device,interface,in (MB)' r1,Gi0/1,5 >units.csv
    refuses 'bits or bytes' units.csv
}

test_columns_and_rows_are_chosen() {
    printf '%s\n' 'Box,Leg,Sends (kb/s),Poller' r1,Gi0/1,5,a r1,Gi0/1,7,b >odd.csv
    refuses --column odd.csv
    loads odd.csv --column device=Box --column interface=Leg --column 'out=Sends (kb/s)' --where Poller=b
    measures r1 r2 7000
}

# demand FROM TO BPS FILE OPTION...
demand() {
    network
    run 0 eval net.json --demands "${@:4}" --format json
    holds "[.flows[] | select(.from == \"$1\" and .to == \"$2\")] | length == 1 and (.[0].rate_bps | near($3; 1e-9))"
}

test_a_statistic_of_demands() {
    printf '%s\n' time,from,to,rate 09:00,r1,r2,1M 09:05,r1,r2,5M 09:05,r2,r3,8M 09:10,r1,r2,0 \
        09:10,r2,r3,NaN >flows.csv
    demand r1 r2 2e6 flows.csv --statistic mean
    demand r2 r3 8e6 flows.csv --statistic mean
    demand r1 r2 1e6 flows.csv --statistic p50
    mkdir hours
    printf '%s\n' Mb/s,r1,r2 r1,0,6 r2,1,0 >hours/1.csv
    printf '%s\n' Mb/s,r1,r2 r1,0,0 r2,1,0 >hours/2.csv
    demand r1 r2 3e6 hours --statistic mean
}

test_totals_of_flow_collectors() {
    printf '%s\n' from,to,bytes r1,r3,86400 >totals.csv
    network
    run 2 eval net.json --demands totals.csv
    mentions stderr bytes/day
    sed -i s,bytes,GB/day, totals.csv
    demand r1 r3 8e9 totals.csv
    printf '%s\n' 'Traffic by site' 'from,to,bytes (15min)' r1,r3,900 Total,,900 >totals.csv
    demand r1 r3 8 totals.csv
    printf '%s\n' stamp_inserted,peer_ip_src,peer_ip_dst,packets,bytes '2026-03-02 09:00:00,r1,r3,1,3000' \
        '2026-03-02 09:00:00,r1,r3,1,6000' '2026-03-02 09:05:00,r2,r3,1,300' >totals.csv
    demand r1 r3 120 totals.csv
    demand r1 r3 240 totals.csv --statistic max
    printf '%s\n' ts,te,td,sa,da,ipkt,ibyt '2026-03-02 09:00:00,2026-03-02 09:00:10,10,r1,r3,1,500' \
        '2026-03-02 09:01:00,2026-03-02 09:01:40,40,r1,r3,1,250' \
        '2026-03-02 09:01:00,2026-03-02 09:01:01,1,r1,192.0.2.1,1,250' Summary flows,bytes 3,1000 >totals.csv
    demand r1 r3 60 totals.csv
    mentions stdout '25% of the bytes'
}

run_tests
