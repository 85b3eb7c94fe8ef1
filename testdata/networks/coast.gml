# An edge may come before its nodes.
Creator "made up [for tests]"
graph
[
  multigraph 1
  edge [ source 7 target 3 capacity 1200.5 ]
  node [ id 7 label "&#197;rhus" Longitude 10.2 Latitude 56.2 ]
  node [ id 3 label "Bergen" x 5.3 y 60.4 ]
  node [
    id 4
    label "Cork"
    graphics [ x -8.5 y -51.9 fill "#FFCC00" ]
  ]
  node [ id 5 label "Den Haag" lon 4.3 lat 52.1 ]
  edge [ source 3 target 4 capacity 10 graphics [ Line [ point [ x 1 y 2 ] point [ x 3 y 4 ] ] ] ]
  edge [ source 4 target 7 capacity 2.25 ]
  edge [ source 3 target 5 capacity 1.2E4 ]
  edge [ source 4 target 3 capacity "10" ]
]
