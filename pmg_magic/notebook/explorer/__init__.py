"""The live explorer.

`state` and `history` know nothing of widgets. `arrangement` and `sketch` lay the graph out, and `scene`
writes that down for the JavaScript in static/, which only paints it and sends back the `messages`.
`panel` holds the widgets, and `widget` ties them all together.
"""
