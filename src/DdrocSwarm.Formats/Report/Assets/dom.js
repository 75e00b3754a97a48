// Builds elements. Text only ever enters as text nodes, so no name from a user's file can become markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(child => child != null && child !== false && child !== ""));
  return node;
}

const el = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const section = (id, heading, lead, ...content) => el("section", { id }, el("h2", {}, heading), lead && el("p", { class: "lead" }, lead), content);

const columns = (...content) => el("div", { class: "columns" }, content);

const panel = (heading, content, caption) => el("figure", {}, el("h3", {}, heading), content, caption && el("figcaption", {}, caption));

function chooser(label, choices, choose) {
  const select = el("select", { change: () => choose(select.selectedIndex) }, choices.map(choice => el("option", {}, choice)));
  return el("label", { class: "chooser" }, label, select);
}
