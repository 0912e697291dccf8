Creator "igraph version 1.0.0 Mon Dec 21 10:15:37 2026"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "1"
  ]
  node
  [
    id 1
    name "2"
  ]
  node
  [
    id 2
    name "3"
  ]
  edge
  [
    source 1
    target 0
    weight 2
  ]
  edge
  [
    source 1
    target 0
    weight 5
  ]
  edge
  [
    source 2
    target 1
    weight 0.3
  ]
  edge
  [
    source 2
    target 2
    weight 4
  ]
]
