// Making elements. A string among the children becomes a text node, so no name is ever read as markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter(Boolean));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return filled(globalThis.document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(globalThis.document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Sets a floating box beside a point of the scene, within the frame that holds both. */
export function floatAt(box, [x, y], [width, height], below) {
  const frame = box.parentElement;
  const zoom = frame.clientWidth / width;
  const left = (x + width / 2) * zoom - box.offsetWidth / 2;
  const level = (y + height / 2) * zoom;
  const fitsBelow = level + below + box.offsetHeight < frame.clientHeight;
  box.style.left = `${Math.max(2, Math.min(left, frame.clientWidth - box.offsetWidth - 2))}px`;
  box.style.top = `${fitsBelow ? level + below : level - below - box.offsetHeight}px`;
}
