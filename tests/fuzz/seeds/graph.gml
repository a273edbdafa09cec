graph [
 directed 0
 node [ id 0 label "A&amp;" Latitude 1.5 Longitude 2 graphics [ x 1 ] ]
 node [ id 1 label "B" ]
 edge [ source 0 target 1 LinkSpeedRaw 1.0E9 ]
]
