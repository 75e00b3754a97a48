// Builds elements. Text only ever enters as text nodes, so no name from a user's file can become markup.
// An attribute that is a function listens to the event of its name. Children that are null, false or "" are left out.
function populate(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(child => child != null && child !== false && child !== ""));
  return node;
}

function el(tag, attributes = {}, ...children) {
  return populate(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return populate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function section(id, heading, lead, ...content) {
  return el("section", { id }, el("h2", {}, heading), lead && el("p", { class: "lead" }, lead), content);
}

const columns = (...content) => el("div", { class: "columns" }, content);

const figcaption = caption => caption && el("figcaption", {}, caption);

const panel = (heading, content, caption) => el("figure", {}, el("h3", {}, heading), content, figcaption(caption));

function dropdown(label, choices, onChange) {
  const options = choices.map(choice => el("option", {}, choice));
  const select = el("select", { change: () => onChange(select.selectedIndex) }, options);
  return el("label", { class: "chooser" }, label, select);
}
