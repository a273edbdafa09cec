graph [ node [ id 0 label "A" ] node [ id 1 label "B" ]
  edge [ source 0 target 1 srlg "duct;bridge;tunnel" modules "10M@3;40M@8" ] ]
