// The box in which a length or a q is typed, beside its edge or vertex.

import { floatAt, html } from "./elements.js";
import { anchorOf } from "./geometry.js";

export class Entry {
  part = null;

  /** `write(part, text)` gets what was typed, on Enter or when the focus leaves. */
  constructor(write) {
    this.write = write;
    this.name = html("span");
    this.input = html("input", { type: "text", spellcheck: "false", autocomplete: "off" });
    this.box = html("label", { class: "pmg-entry", hidden: "" }, this.name, this.input);
    this.input.addEventListener("blur", () => {
      if (globalThis.document.hasFocus()) this.commit(); // a glance at another window is no end of typing
    });
  }

  get isChanged() {
    return this.part !== null && this.input.value !== this.original;
  }

  open(scene, part) {
    const { entry, name } = (part.kind === "edge" ? scene.edges : scene.vertices)[part.number];
    this.part = part;
    this.input.value = this.original = entry;
    this.name.textContent = part.kind === "edge" ? "length" : `q(${name})`;
    this.box.hidden = false;
    floatAt(this.box, anchorOf(scene, part), scene.size, 16);
    this.input.focus({ preventScroll: true });
    // In "a = 2" only the 2 is selected, so that typing a number keeps the symbol.
    const equals = entry.lastIndexOf(" = ");
    this.input.setSelectionRange(equals < 0 ? 0 : equals + 3, entry.length);
  }

  commit() {
    const { part, isChanged } = this;
    this.close();
    if (isChanged) this.write(part, this.input.value);
  }

  close() {
    this.part = null;
    this.box.hidden = true;
  }
}
