/** Builds elements. Strings become text nodes, so a user's text is never parsed. */

/** An attribute whose name starts with "on" is a listener. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export function icon(name) {
  return element("ha-icon", { icon: `mdi:${name}` });
}

export function iconButton(name, label, onclick) {
  const attributes = { class: "icon-button", title: label, "aria-label": label, onclick };
  return element("button", attributes, icon(name));
}

let radioGroups = 0;

/** Returns a function that makes the radio buttons of one group, each in a label. */
export function radioGroup() {
  const name = `group-${++radioGroups}`;
  return (className, title, onchange) => {
    const radio = element("input", { type: "radio", name, "aria-label": title, onchange });
    return element("label", { class: className, title }, radio);
  };
}

/** Marks one of some labels, and its input, as the chosen one. */
export function markChosen(labels, chosen) {
  for (const label of labels) {
    label.control.checked = label === chosen;
    label.classList.toggle("chosen", label === chosen);
  }
}

/** Sets a node's text only if it differs, so that a live region does not repeat itself. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Sets a node's children without moving those that stay, which would take their focus. */
export function setChildren(node, ...wanted) {
  const children = wanted.filter(Boolean);
  for (const child of [...node.children]) if (!children.includes(child)) child.remove();
  for (const [index, child] of children.entries()) {
    const present = node.children[index] ?? null;
    if (present !== child) node.insertBefore(child, present);
  }
}

/** Sends an event up through the shadow roots, as the frontend expects. */
export function fire(node, type, detail) {
  node.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
