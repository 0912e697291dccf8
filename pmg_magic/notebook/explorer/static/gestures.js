// The mouse. Where a drag of a vertex ends decides what it was: on the background a move, on another vertex
// an edge, and back at its start a loop. Nothing is sent until it ends.

import { distance, settled, toPin, vertexAt, withVertexAt } from "./geometry.js";
import { partOf } from "./painting.js";

const SLIP = 3; // a click may move this far
const LOOP_REACH = 18; // a loop must have been this far out

export function watchPointer(board) {
  const { picture } = board;
  let press = null;

  function pointOf(event) {
    const { x, y } = new globalThis.DOMPoint(event.clientX, event.clientY).matrixTransform(
      picture.getScreenCTM().inverse(),
    );
    return [x, y];
  }

  function partUnder(event) {
    const number = vertexAt(board.scene, pointOf(event));
    return number === null ? partOf(event.target) : { kind: "vertex", number };
  }

  /** What the drag would do if it ended here. */
  function outcome(point) {
    const { scene } = board;
    const tail = press.part.number;
    const head = vertexAt(scene, point);
    if (head !== null && (head !== tail || press.farthest > LOOP_REACH)) return { joining: [tail, head] };
    const place = settled(scene, point, tail);
    return { place, home: scene.vertices[tail].at, scene: withVertexAt(scene, tail, place) };
  }

  function click({ part, start, hadChoice }) {
    if (part) board.choose(part);
    else if (hadChoice) board.release();
    else board.send("add", { place: toPin(board.scene, settled(board.scene, start)) });
  }

  function drop(vertex, gesture) {
    if (gesture.joining) {
      board.send("join", { tail: vertex, head: gesture.joining[1] });
    } else {
      board.scene = gesture.scene;
      board.send("move", { vertex, place: toPin(board.scene, gesture.place) });
    }
    board.repaint({ joining: gesture.joining });
  }

  function cancel() {
    press = null;
    board.repaint({});
  }

  const isStale = () => press.numbering !== board.scene.numbering;
  const isDrag = () => press.part?.kind === "vertex" && press.farthest > SLIP;

  picture.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    const { numbering } = board.scene;
    press = {
      part: partUnder(event),
      start: pointOf(event),
      farthest: 0,
      hadChoice: board.chosen,
      numbering,
    };
    picture.setPointerCapture(event.pointerId);
    board.hover(null);
    board.focus();
  });

  picture.addEventListener("pointermove", (event) => {
    if (!press) return board.hover(partUnder(event), pointOf(event));
    if (isStale()) return cancel();
    press.farthest = Math.max(press.farthest, distance(press.start, pointOf(event)));
    if (isDrag()) board.repaint(outcome(pointOf(event)));
  });

  picture.addEventListener("pointerup", (event) => {
    if (!press) return;
    if (isStale()) return cancel();
    if (isDrag()) drop(press.part.number, outcome(pointOf(event)));
    else if (press.farthest <= SLIP) click(press);
    press = null;
  });

  // The browser would move the focus and select text, and the notebook would take the press as its own.
  picture.addEventListener("mousedown", (event) => event.preventDefault());
  picture.addEventListener("pointercancel", cancel);
  picture.addEventListener("pointerleave", () => board.hover(null));
  return cancel;
}
