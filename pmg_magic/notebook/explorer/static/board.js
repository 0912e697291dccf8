// One view of the canvas: its elements, the scene that it shows, and the line to the kernel.

import { floatAt, html, svg } from "./elements.js";
import { Entry } from "./entry.js";
import { isSame } from "./geometry.js";
import { paint, paintLegend } from "./painting.js";

const HELP = {
  none: "Click to add or choose. Drag a vertex: away to move, to another to join, out and back to loop.",
  edge: "Type a length (3/2, b, b = 2) and Enter. Del deletes, Alt+C contracts, Alt+S subdivides.",
  vertex: "Type q (1, k, k = 2) and Enter. Del deletes the vertex and its edges.",
};
const HOVER_DELAY_MS = 150;

export class Board {
  scene = null;
  gesture = {};
  hovered = null;

  constructor(model) {
    this.model = model;
    this.picture = svg("svg", { role: "img", "aria-label": "The graph" });
    this.entry = new Entry((part, text) => this.send("write", { part, text }));
    this.tip = html("div", { class: "pmg-tip", role: "tooltip", hidden: "" });
    this.legend = html("div", { class: "pmg-legend", hidden: "" });
    this.help = html("div", { class: "pmg-help" });
    const frame = html("div", { class: "pmg-frame" }, this.picture, this.legend, this.entry.box, this.tip);
    this.root = html("div", { class: "pmg-canvas", tabindex: 0 }, frame, this.help);
  }

  /** The kernel's choice comes late, so the part that is being typed at goes first. */
  get chosen() {
    return this.entry.part ?? this.scene.chosen;
  }

  send(action, fields = {}) {
    this.model.send({ action, numbering: this.scene?.numbering ?? null, ...fields });
  }

  /** This also ends the typing, whose text is then sent. */
  focus() {
    this.root.focus({ preventScroll: true });
  }

  show(scene) {
    if (!scene.size) return; // the graph is too large to draw
    const isRenumbered = scene.numbering !== this.scene?.numbering;
    if (isRenumbered && this.entry.part) {
      this.entry.close();
      this.focus();
    }
    this.scene = scene;
    this.hover(null);
    paintLegend(this.legend, scene.legend);
    this.repaint(this.gesture.scene && !isRenumbered ? this.gesture : {});
  }

  repaint(gesture = this.gesture) {
    this.gesture = gesture;
    paint(this.picture, gesture.scene ?? this.scene, this.chosen, gesture);
    this.help.textContent = HELP[this.chosen?.kind ?? "none"];
  }

  choose(part) {
    this.send("choose", { part });
    this.entry.open(this.scene, part);
    this.repaint();
  }

  release() {
    this.scene = { ...this.scene, chosen: null };
    this.send("release");
    this.repaint();
  }

  /** The details of a part are computed only once the mouse rests on it. */
  hover(part, point) {
    this.pointer = point;
    if (isSame(part, this.hovered)) return;
    this.hovered = part;
    this.tip.hidden = true;
    clearTimeout(this.timer);
    if (part) this.timer = setTimeout(() => this.send("inspect", { part }), HOVER_DELAY_MS);
  }

  tell({ part, lines, count }) {
    if (!isSame(part, this.hovered) || count !== this.scene.count || this.entry.part) return;
    this.tip.replaceChildren(...lines.map((line) => html("div", {}, line)));
    this.tip.hidden = false;
    floatAt(this.tip, this.pointer, this.scene.size, 18);
  }
}
