/* A town's works for the next two years. A column counts how often a project is
   carried out; its objective is the residents served, in hundreds. */
max: 92 library + 61 clinic + 38 footbridge + 47 playground
   + 13 bus_shelter + 21 cycle_lane + 7.5 street_trees;

/* Money in thousands, and the works crew's weeks. */
year1: 410 library + 260 clinic + 190 footbridge + 120 playground
     + 35.5 bus_shelter + 80 cycle_lane + 18 street_trees <= 900;
year2: 280 library + 240 clinic + 40 footbridge + 95 playground
     + 12 bus_shelter + 55 cycle_lane + 22.5 street_trees <= 620;
crew:  20 library + 14 clinic + 16 footbridge + 12 playground
     + 3 bus_shelter + 7 cycle_lane + 2.5 street_trees <= 60;

/* The library and the clinic would stand on the same plot. */
plot: library + clinic <= 1;

footbridge <= 1;
playground <= 2;
bus_shelter <= 6;
cycle_lane <= 4;

int library, clinic, footbridge, playground, bus_shelter, cycle_lane, street_trees;
