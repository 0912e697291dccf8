graph [
  version 2
  directed 0
  node [
    id 0
    name "0"
    name 1
  ]
  node [
    id 1
    name "1"
    name 2
  ]
  node [
    id 2
    name "2"
    name 3
  ]
  edge [
    id 1
    source 1
    target 0
    weight 2
  ]
  edge [
    id 2
    source 1
    target 0
    weight 5
  ]
  edge [
    id 3
    source 2
    target 1
    weight 0.3
  ]
  edge [
    id 4
    source 2
    target 2
    weight 4
  ]
]
