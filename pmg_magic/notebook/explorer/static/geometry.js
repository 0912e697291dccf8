// Points are [x, y], with 0 in the middle of the canvas. A curve is a list of cubic Bézier pieces.
// The kernel lays the graph out; what is here only keeps the picture whole during a drag.

const REACH = 9; // a point this near to a vertex is on it
const ALIGNMENT = 4;
const BORDER = 8;

export const distance = ([x, y], [u, v]) => Math.hypot(x - u, y - v);

export const isSame = (one, other) =>
  Boolean(one && other) && one.kind === other.kind && one.number === other.number;

export function pathOf(curve) {
  return `M${curve[0][0]}` + curve.map((piece) => `C${piece.slice(1).join(" ")}`).join("");
}

export function middleOf(curve) {
  if (curve.length % 2 === 0) return curve[curve.length / 2][0];
  const [a, b, c, d] = curve[(curve.length - 1) / 2];
  return [0, 1].map((axis) => (a[axis] + 3 * b[axis] + 3 * c[axis] + d[axis]) / 8);
}

/** The number of the vertex that a point is on, or null. */
export function vertexAt(scene, point) {
  const distances = scene.vertices.map((vertex) => distance(vertex.at, point));
  const least = Math.min(...distances);
  return least <= REACH ? distances.indexOf(least) : null;
}

/** A place for a vertex: within the canvas, and in line with another vertex if it nearly is. */
export function settled(scene, point, moving = null) {
  const others = scene.vertices.filter((_, number) => number !== moving);
  const place = point.map((value, axis) => {
    const most = scene.size[axis] / 2 - BORDER;
    const inLine = others.find(({ at }) => Math.abs(at[axis] - value) < ALIGNMENT);
    return inLine ? inLine.at[axis] : Math.max(-most, Math.min(most, value));
  });
  return others.some(({ at }) => distance(at, place) === 0) ? point : place;
}

/** A point of the canvas as a pin, whose y runs upwards. */
export function toPin({ view: { centre, scale } }, [x, y]) {
  return [centre[0] + x / scale, centre[1] - y / scale];
}

/** The map that turns and stretches the plane so as to take a and b to c and d. */
function similarity(a, b, c, d) {
  const [x, y, u, v] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const square = x * x + y * y;
  const [cos, sin] = square ? [(x * u + y * v) / square, (x * v - y * u) / square] : [1, 0];
  return ([p, q]) => [c[0] + cos * (p - a[0]) - sin * (q - a[1]), c[1] + sin * (p - a[0]) + cos * (q - a[1])];
}

/** The scene with one vertex elsewhere, and its edges and labels following. */
export function withVertexAt(scene, moving, place) {
  const vertices = scene.vertices.map((vertex, number) =>
    number === moving ? { ...vertex, at: place } : vertex
  );
  const edges = scene.edges.map((edge) => {
    const follow = similarity(
      ...[scene.vertices, vertices].flatMap((all) => edge.ends.map((end) => all[end].at)),
    );
    return { ...edge, curve: edge.curve.map((piece) => piece.map(follow)) };
  });
  const moved = { ...scene, vertices, edges };
  const captions = scene.captions.map((caption) => {
    const [from, to] = [anchorOf(scene, caption.part), anchorOf(moved, caption.part)];
    return { ...caption, at: caption.at.map((value, axis) => value + to[axis] - from[axis]) };
  });
  return { ...moved, captions };
}

export function anchorOf(scene, { kind, number }) {
  return kind === "edge" ? middleOf(scene.edges[number].curve) : scene.vertices[number].at;
}

/** A stand-in for an edge that is about to be made, bowed clear of any that it would lie on. */
export function sketchedEdge(scene, tail, head) {
  const [start, end] = [scene.vertices[tail].at, scene.vertices[head].at];
  if (tail === head) return `M${start}c-38,-48 38,-48 0,0`;
  const beside = scene.edges.filter(({ ends }) => ends.includes(tail) && ends.includes(head)).length;
  const bow = [0, 0.3, 0.4][beside] ?? 0.15;
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  return `M${start}q${dx / 2 + bow * dy},${dy / 2 - bow * dx} ${dx},${dy}`;
}
