<xport><meta><legend><entry>A Gi0/1 in bytes</entry><entry>B to C bits</entry></legend></meta><data><row><t>1772442300</t><v>1.0e+03</v><v>NaN</v></row><row><v>5</v><v>7</v></row></data></xport>
