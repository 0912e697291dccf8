"""An explorer driven without a browser: through its widgets, and by the messages that its canvas sends."""

import html
import re


def text(widget):
    return html.unescape(re.sub("<[^>]*>", "", widget.value))


def sliders(explorer):
    shown = explorer._panel.lengths.children
    return {row.label.value: row for row in explorer._knobs.lengths.made if row.box in shown}


def steppers(explorer):
    shown = explorer._panel.counts.children
    return {row.label.value: row.stepper for row in explorer._knobs.counts.made if row.box in shown}


def scene(explorer):
    return explorer._panel.canvas.scene


def captions(explorer):
    return [caption["text"] for caption in scene(explorer)["captions"]]


def edge(number):
    return {"kind": "edge", "number": number}


def vertex(number):
    return {"kind": "vertex", "number": number}


def deliver(explorer, content):
    """Returns the refusal on show, if there is one."""
    explorer._panel.canvas._handle_custom_msg(content, [])
    return text(explorer._panel.message)


def send(explorer, action, **fields):
    return deliver(explorer, {"action": action, "numbering": scene(explorer).get("numbering"), **fields})
