// A scene as SVG. Colours are in canvas.css, but for an overlay's.

import { html, svg } from "./elements.js";
import { isSame, pathOf, sketchedEdge } from "./geometry.js";

function group(part, chosen, ...children) {
  const classes = `pmg-${part.kind}${isSame(part, chosen) ? " pmg-chosen" : ""}`;
  return svg("g", { class: classes, "data-kind": part.kind, "data-number": part.number }, ...children);
}

function paintEdge({ curve, shades }, number, chosen) {
  const d = pathOf(curve);
  const stretches = shades.map(([start, end, stroke]) =>
    svg("path", {
      d,
      stroke,
      class: "pmg-shade",
      pathLength: 1,
      "stroke-dasharray": `0 ${start} ${end - start} 1`,
    })
  );
  const line = stretches.length ? stretches : [svg("path", { d, class: "pmg-stroke" })];
  return group({ kind: "edge", number }, chosen, svg("path", { d, class: "pmg-halo" }), ...line);
}

function paintVertex({ at: [cx, cy], radius, ink, isHollow, isLacking }, number, chosen) {
  return group(
    { kind: "vertex", number },
    chosen,
    svg("circle", { cx, cy, r: radius + 5, class: "pmg-halo" }),
    isLacking && svg("circle", { cx, cy, r: radius + 2, class: "pmg-lacking" }),
    svg("circle", { cx, cy, r: radius, class: `pmg-dot pmg-ink-${ink}${isHollow ? " pmg-hollow" : ""}` }),
  );
}

function paintCaption({ part, text, at: [x, y], anchor, size, ink }) {
  const look = { x, y, "text-anchor": anchor, "font-size": size, class: `pmg-ink-${ink}` };
  return svg("text", { ...look, "data-kind": part.kind, "data-number": part.number }, text);
}

/** `gesture` may have `home`, where a dragged vertex came from, and `joining`, the ends of a new edge. */
export function paint(picture, scene, chosen, { home, joining } = {}) {
  const [width, height] = scene.size;
  picture.setAttribute("viewBox", `${-width / 2} ${-height / 2} ${width} ${height}`);
  const parts = [
    ...scene.edges.map((edge, number) => paintEdge(edge, number, chosen)),
    joining && svg("path", { d: sketchedEdge(scene, ...joining), class: "pmg-sketched" }),
    home && svg("circle", { cx: home[0], cy: home[1], r: 5, class: "pmg-sketched" }),
    ...scene.captions.map(paintCaption),
    ...scene.vertices.map((vertex, number) => paintVertex(vertex, number, chosen)),
  ];
  picture.replaceChildren(...parts.filter(Boolean));
}

export function paintLegend(box, legend) {
  box.hidden = !legend;
  if (!legend) return;
  const bar = html("span", { class: "pmg-bar" });
  bar.style.background = `linear-gradient(to top, ${legend.colours.join(", ")})`;
  box.replaceChildren(legend.high, bar, legend.low);
}

/** The edge or the vertex that an element belongs to, or null. */
export function partOf(element) {
  const found = element.closest("[data-kind]");
  return found && { kind: found.dataset.kind, number: Number(found.dataset.number) };
}
