<model xmlns="http://sndlib.zib.de/model">
  <demandModel>DIRECTED</demandModel>
  <linkModel>DIRECTED</linkModel>
  <linkCapacityModel>LINEAR_LINK_CAPACITIES</linkCapacityModel>
  <fixedChargeModel>NO</fixedChargeModel>
  <routingModel>CONTINUOUS</routingModel>
  <admissiblePathModel>ALL_PATHS</admissiblePathModel>
  <hopLimitModel>IGNORE_HOP_LIMITS</hopLimitModel>
</model>
