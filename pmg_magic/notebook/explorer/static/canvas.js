// The widget. canvas.py joins these files into one module, so their top-level names must all differ.

import { Board } from "./board.js";
import { watchPointer } from "./gestures.js";
import { watchKeys } from "./keys.js";

function initialize({ model }) {
  model.send({ action: "loaded" });
}

function render({ model, el }) {
  const board = new Board(model);
  const removal = new AbortController();
  const show = () => board.show(model.get("scene"));
  const tell = (details) => board.tell(details);
  el.append(board.root);
  watchKeys(board, watchPointer(board), removal.signal);
  model.on("change:scene", show);
  model.on("msg:custom", tell);
  show();
  board.send("ready");
  return () => {
    removal.abort();
    model.off("change:scene", show);
    model.off("msg:custom", tell);
  };
}

export default { initialize, render };
