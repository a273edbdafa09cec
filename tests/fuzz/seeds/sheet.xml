<worksheet><row r="2"><c r="B2" t="s"><v>1</v></c><c s="1"><v>46083.5</v></c><c s="2"><f>A1</f><v>0.5</v></c><c t="inlineStr"><is><t>a,"b"</t></is></c></row></worksheet>
