<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="A"></node>
   <node id="B"></node>
  </nodes>
  <links>
   <link id="A-B">
    <source>A</source><target>B</target>
    <routingCost>0</routingCost><setupCost>0</setupCost>
    <preInstalledModule><capacity>50</capacity><cost>0</cost></preInstalledModule>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>4</cost></addModule>
     <addModule><capacity>40</capacity><cost>10</cost></addModule>
    </additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="data"><source>A</source><target>B</target><demandValue>24</demandValue></demand>
 </demands>
</network>
