// The keys. While the canvas has the focus the notebook gets none of them, but for the one that saves it.

const SUPPRESSION = "data-lm-suppress-shortcuts"; // JupyterLab looks for this before any listener of ours runs

const isCommand = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;
const isSave = (event) => isCommand(event) && event.key === "s";

/** Letters go with Alt, since alone they are typed into the box. Once it has changed, it keeps its own keys. */
function actionOf(event, entry) {
  const key = event.key.toLowerCase();
  if (event.altKey && !event.ctrlKey) return { KeyC: "contract", KeyS: "subdivide" }[event.code];
  if (entry.isChanged) return undefined;
  if (isCommand(event)) return { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
  return key === "delete" || (key === "backspace" && !entry.part) ? "delete" : undefined;
}

export function watchKeys(board, cancelDrag, signal) {
  const { root, entry } = board;
  const suppress = (event) => root.toggleAttribute(SUPPRESSION, !isSave(event));
  globalThis.addEventListener("keydown", suppress, { capture: true, signal });

  root.addEventListener("keydown", (event) => {
    if (isSave(event)) return;
    event.stopPropagation();
    if (event.isComposing) return;
    const action = actionOf(event, entry);
    if (action) {
      board.focus();
      board.send(action);
    } else if (event.key === "Enter" || event.key === "Escape") {
      if (event.key === "Escape") entry.close();
      cancelDrag();
      board.focus();
      board.release();
    } else {
      return;
    }
    event.preventDefault();
  });

  // After a click on one of the explorer's buttons, Ctrl+Z should still be the canvas's.
  globalThis.document.addEventListener("click", ({ target, detail }) => {
    const explorer = target.closest?.(".pmg-tools button")?.closest(".pmg-explorer");
    if (detail > 0 && explorer?.contains(root)) board.focus();
  }, { capture: true, signal });
}
