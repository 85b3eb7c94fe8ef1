# Objective value = 251
library 1
clinic 0
footbridge 0
playground 1
bus_shelter 6
cycle_lane 0
street_trees 4
