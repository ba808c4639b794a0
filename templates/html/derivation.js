// The panel that shows how a figure comes about. All text goes in as text nodes, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const panel = byId("derivation");
let opener = null;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function working(id) {
  if (!data.nodes[id]) return null;
  const [label, value, formula, where, overrides, inputs, isCut] = data.nodes[id];
  const text = (index) => data.texts[index];
  return {
    label: label.map(text).join(""), value: text(value), formula: text(formula), where: text(where),
    overrides: overrides.map(text), inputs, isCut,
  };
}

function cutOff() {
  return element("div", "cut", data.words.cut, element("code", "command", byId("command").textContent));
}

// Inputs are built when their step is opened. With `seen`, every step is opened, but only once.
function step(id, open, seen) {
  const node = working(id);
  if (!node) return cutOff();
  const head = [node.label, ...(node.value ? [" = ", element("strong", "", node.value)] : [])];
  const account = [
    ...(node.where ? [element("div", "where", node.where)] : []),
    ...(node.formula ? [element("div", "formula", `= ${node.formula}`)] : []),
    ...node.overrides.map((earlier) => element("div", "overrides", `${data.words.overrides} ${earlier}`)),
  ];
  if (!node.inputs.length && !node.isCut) return element("div", "step", element("div", "head", ...head), ...account);
  const again = seen?.has(id);
  if (again) head.push(element("span", "where", ` (${data.words.as_above})`));
  seen?.add(id);
  const inside = element("div", "inside", ...account);
  const details = element("details", "step", element("summary", "head", ...head), inside);
  let filled = false;
  const fill = (opened) => {
    if (filled) return;
    filled = true;
    const kept = node.inputs.filter((input) => data.nodes[input]);
    inside.append(...kept.map((input) => step(input, Boolean(opened), opened)));
    if (node.isCut || kept.length < node.inputs.length) inside.append(cutOff());
  };
  details.addEventListener("toggle", () => fill());
  if (open && !again) {
    fill(seen);
    details.open = true;
  }
  return details;
}

// The page's columns change as the panel comes and goes, and the reader must not lose their place.
function showPanel(shown) {
  const before = opener.getBoundingClientRect().top;
  panel.hidden = !shown;
  document.body.classList.toggle("explaining", shown);
  scrollBy(0, opener.getBoundingClientRect().top - before);
}

function explain(id, command, from) {
  opener?.removeAttribute("aria-current");
  opener = from;
  opener.setAttribute("aria-current", "true");
  byId("command").textContent = command;
  byId("tree").replaceChildren(step(id, true));
  byId("expand").onclick = () => byId("tree").replaceChildren(step(id, true, new Set()));
  showPanel(true);
  panel.scrollTop = 0;
  panel.focus();
}

function closePanel() {
  if (panel.hidden) return;
  showPanel(false);
  opener.removeAttribute("aria-current");
  opener.focus();
}

byId("close").addEventListener("click", closePanel);
document.addEventListener("keydown", (event) => event.key === "Escape" && closePanel());
