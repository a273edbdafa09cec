<?xml version="1.0"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0"><networkStructure>
<nodes coordinatesType="geographical"><node id="A"><coordinates><x>1</x><y>2</y></coordinates></node>
<node id="B"/></nodes><links><link id="AB"><source>A</source><target>B</target><additionalModules>
<addModule><capacity>40</capacity><cost>7</cost></addModule></additionalModules></link></links>
</networkStructure><demands><demand id="d"><source>A</source><target>B</target>
<demandValue>5</demandValue></demand></demands></network>
