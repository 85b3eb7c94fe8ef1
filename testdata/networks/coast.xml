<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Århus"><coordinates><x>10.2</x><y>56.2</y></coordinates></node>
   <node id="Bergen"><coordinates><x>5.3</x><y>60.4</y></coordinates></node>
   <node id="Cork"><coordinates><x>-8.5</x><y>51.9</y></coordinates></node>
   <node id="Den Haag"><coordinates><x>4.3</x><y>52.1</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1">
    <source>Århus</source><target>Bergen</target>
    <preInstalledModule><capacity>1200.5</capacity><cost>0.0</cost></preInstalledModule>
   </link>
   <link id="L2">
    <source>Bergen</source><target>Cork</target>
    <preInstalledModule><capacity>10</capacity><cost>0.0</cost></preInstalledModule>
   </link>
   <link id="L3">
    <source>Cork</source><target>Århus</target>
    <preInstalledModule><capacity>2.25</capacity><cost>0.0</cost></preInstalledModule>
   </link>
   <link id="L4">
    <source>Bergen</source><target>Den Haag</target>
    <preInstalledModule><capacity>12000</capacity><cost>0.0</cost></preInstalledModule>
   </link>
   <link id="L5">
    <source>Cork</source><target>Bergen</target>
    <preInstalledModule><capacity>10</capacity><cost>0.0</cost></preInstalledModule>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Århus</source><target>Den Haag</target><demandValue>1100.5</demandValue></demand>
  <demand id="D2"><source>Cork</source><target>Bergen</target><demandValue>8</demandValue></demand>
  <demand id="D3"><source>Cork</source><target>Bergen</target><demandValue>8</demandValue></demand>
  <demand id="D4"><source>Den Haag</source><target>Cork</target><demandValue>2.25</demandValue></demand>
 </demands>
</network>
