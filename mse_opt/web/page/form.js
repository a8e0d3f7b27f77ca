// The form, built from the server's list of keys. Nothing here knows any one key.

import { all, make, one } from "./elements.js";
import { remember, state } from "./memory.js";
import { sentence } from "./requests.js";
import { change, isBeingTyped, settle, wall } from "./wall.js";

const WORDS = { true: "yes", false: "no" };
const joined = (place, name) => (place ? `${place}.${name}` : name);
const controls = () => all("[data-key]:is(input, select)");
let description;
let shape = "";

function control(field, key, label) {
  const shared = { id: `field-${key}`, "data-key": key, "aria-label": label, "aria-description": field.meaning };
  const listed = field.offered.length ? `offered-${key}` : field.name === "product" && "products";
  const element = field.choices.length
    ? make("select", shared, ...["", ...field.choices].map((each) => new Option(WORDS[each] ?? each, each)))
    : make("input", { ...shared, list: listed, autocomplete: "off", spellcheck: "false" });
  element.oninput = () => change(key, element.value, element.tagName === "INPUT");
  element.addEventListener("keydown", (event) => event.key === "Enter" && settle());
  return Object.assign(element, { field });
}

function fieldRow(field, key, within) {
  const symbol = field.symbol && make("i", {}, ...field.symbol.map(([script, text]) => (script ? make(script, {}, text) : text)));
  const offered = field.offered.length && make("datalist", { id: `offered-${key}` }, ...field.offered.map((each) => new Option(each)));
  const words = `${within} ${field.label} ${key} ${field.meaning}`.toLowerCase();
  const label = make("label", { for: `field-${key}` }, field.label, " ", symbol);
  const name = within ? `${within}: ${field.label}` : field.label;
  return make("div", { class: "field", "data-words": words }, label, control(field, key, name), offered);
}

function button(text, label, key, typed) {
  return make("button", { class: "small", id: `button-${key}`, "aria-label": label, onclick: () => change(key, typed) }, text);
}

const rowNumbers = (key) => Array.from({ length: typeof wall.values[key] === "number" ? wall.values[key] : 0 }, (_, at) => at + 1);
const adding = (field, key) => button("Add", `Add to ${field.label}`, `${key}.${rowNumbers(key).length + 1}`, {});

function group(label, key, ...content) {
  const details = make("details", { "data-table": key, open: Boolean(state.unfolded[key]) }, make("summary", {}, label), ...content);
  details.ontoggle = () => {
    if (!one("#find").value) state.unfolded[key] = details.open;
    remember();
  };
  return details;
}

// `apart` says which keys stand elsewhere on the page.
function parts(fields, place, within, apart) {
  const plainFirst = fields.toSorted((a, b) => !a.choices - !b.choices);
  return plainFirst.filter((field) => !apart(joined(place, field.name))).map((field) => {
    const key = joined(place, field.name);
    if (field.fields) {
      const inside = parts(field.fields, key, field.label, apart);
      const removing = field.optional && key in wall.values && button("Remove all", `Remove ${field.label}`, key, null);
      return inside.length ? group(field.label, key, ...inside, removing) : null;
    }
    if (!field.columns) return fieldRow(field, key, within);
    const rows = rowNumbers(key).map((number) => {
      const [row, name] = [`${key}.${number}`, `${field.label}, row ${number}`];
      const legend = make("legend", {}, `Row ${number}`, button("Remove", `Remove ${name}`, row, null));
      return make("fieldset", { "data-table": row }, legend, ...parts(field.columns, row, name, apart));
    });
    const details = group(field.label, key, ...rows, adding(field, key));
    details.dataset.words = [field, ...field.columns].map((each) => `${each.label} ${each.meaning}`).join(" ").toLowerCase();
    return details;
  }).filter(Boolean);
}

function fieldAt(key) {
  const names = key.split(".").filter((part) => !/^\d+$/.test(part));
  return names.reduce((outer, name) => (outer.fields ?? outer.columns).find((each) => each.name === name), description);
}

// A layout is a grid, with a row for each layer.
function layoutEditor(key, title) {
  const [layout, list] = [fieldAt(key), fieldAt(`${key}.layers`)];
  const rows = rowNumbers(`${key}.layers`).map((number) => {
    const [row, name] = [`${key}.layers.${number}`, `${title}layer ${number}`];
    const cells = list.columns.map((field) => make("td", {}, control(field, `${row}.${field.name}`, `${name}: ${field.label}`)));
    const removing = make("td", {}, button("×", `Remove ${name}`, row, null));
    return make("tr", {}, make("th", { scope: "row" }, String(number)), ...cells, removing);
  });
  const head = make("tr", {}, ...["", ...list.columns.map((each) => each.label), ""].map((text) => make("th", {}, text)));
  const others = parts(layout.fields.filter((each) => each !== list), key, `${title}layout`, () => false);
  const table = make("div", { class: "grid" }, make("table", {}, head, ...rows));
  const add = adding(list, `${key}.layers`);
  add.textContent = "Add a layer";
  return make("div", { "data-table": key }, title && make("h3", {}, title.slice(0, -2)), others[0], table, add, group("More", `${key}.more`, ...others.slice(1)));
}

export const layoutKeys = () => ["layout", ...rowNumbers("tiers").map((number) => `tiers.${number}.layout`)];
export const hasLayout = () => layoutKeys().some((key) => key in wall.values);

function build() {
  const focused = document.activeElement;
  const [range, scrolled] = [[focused.selectionStart, focused.selectionEnd], one("aside").scrollTop];
  const table = focused.closest("details[data-table], #layers [data-table]")?.dataset.table;
  const [first, layouts] = [Object.values(description.first).flat(), layoutKeys()];
  one("#first").replaceChildren(...Object.entries(description.first).map(([title, keys]) =>
    make("fieldset", {}, make("legend", {}, title), ...keys.map((key) => fieldRow(fieldAt(key), key, title)))));
  one("#folded").replaceChildren(...parts(description.fields, "", "", (key) => [...first, ...layouts, "profile"].includes(key)));
  const profile = parts(fieldAt("profile").fields, "profile", "Whole wall", () => false);
  one("#profile").replaceChildren(...profile.slice(0, 4), group("More", "profile", ...profile.slice(4)));
  const titled = (key, at) => layoutEditor(key, layouts.length > 1 ? `Tier ${at + 1}, ` : "");
  one("#layers").replaceChildren(...(hasLayout() ? layouts.map(titled) : []));
  one("#layers").hidden = !hasLayout();
  one("aside").scrollTop = scrolled;
  find();
  if (focused.isConnected) return;
  // After "Add", the new row's first field; after "Remove", whatever is nearest.
  const added = focused.textContent.startsWith("Add") && one(`[data-key^="${focused.id.slice(7)}."]:is(input, select)`);
  const again = added || document.getElementById(focused.id) || one(`[data-table="${table}"] :is(summary, button)`);
  if (again?.tagName === "INPUT" && !added) {
    again.value = focused.value;
    again.setSelectionRange(...range);
  }
  again?.focus();
}

function find() {
  const words = one("#find").value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (each) => words.every((word) => each.dataset.words.includes(word));
  for (const each of all("#folded .field")) each.hidden = !matches(each);
  for (const each of all("#folded details").reverse()) {
    const found = (each.dataset.words && matches(each)) || one(".field:not([hidden]), details:not([hidden])", each);
    each.hidden = words.length > 0 && !found;
    each.open = words.length ? !each.hidden : Boolean(state.unfolded[each.dataset.table]);
  }
}

function fill() {
  const isPart = ([key, value]) => typeof value === "number" && key !== "";
  const now = JSON.stringify(Object.entries(wall.values).filter(isPart).map(([key]) => key));
  if (now !== shape) build();
  shape = now;
  const system = String(wall.values.units).toUpperCase() === "SI" ? "SI" : "US";
  for (const each of controls()) {
    const [value, hint] = [String(wall.values[each.dataset.key] ?? ""), each.field.hints[system]];
    if (each.tagName === "SELECT") {
      each.options[0].text = hint && `(${WORDS[hint] ?? hint})`;
      if (![...each.options].some((option) => option.value === value)) each.add(new Option(value, value));
    } else each.placeholder = hint;
    if (!isBeingTyped(each) && each.value !== value) each.value = value;
  }
  const shown = new Set(controls().map((each) => each.dataset.key));
  const others = Object.keys(wall.values).filter((key) => typeof wall.values[key] === "string" && !shown.has(key));
  one("#unshown").textContent = others.length ? `Also set, in the text of the wall file: ${others.join(", ")}.` : "";
  // A folded table that holds values says so.
  for (const details of all("details[data-table]")) {
    details.classList.toggle("given", all("[data-key]", details).some((each) => each.value) || wall.values[details.dataset.table] === 0);
  }
}

// Puts each problem at its field, and all of them in `list`. `owner` is the tab that met them.
export function showProblems(list, problems, owner) {
  for (const each of all(`.error[data-owner="${owner}"]`)) each.remove();
  const items = problems.map((problem, at) => {
    const own = !problem.file || problem.file === state.name;
    const place = problem.place.replace(/^catalogs\.\d+$/, "catalogs");
    const near = (each) => each.dataset.key === place;
    const field = own && place && (controls().find(near) ?? controls().find((each) => each.dataset.key.startsWith(`${place}.`)));
    const text = sentence({ ...problem, file: own ? "" : problem.file });
    if (!field) return make("li", {}, text);
    const beside = near(field) ? `This ${problem.message}` : text;
    const error = make("p", { class: "error", id: `error-${owner}-${at}`, "data-owner": owner, "data-for": field.id }, beside);
    if (!all(".error").some((each) => each.dataset.for === field.id && each.textContent === beside)) {
      (field.closest(".field") ?? field.closest(".grid")).append(error);
    }
    for (let outer = field; (outer = outer.parentElement?.closest("details")); ) outer.open = true;
    return make("li", {}, make("button", { class: "link", onclick: () => field.focus() }, text));
  });
  for (const each of controls()) {
    const errors = all(".error").filter((error) => error.dataset.for === each.id);
    each.setAttribute("aria-invalid", errors.length > 0);
    each.setAttribute("aria-describedby", errors.map((error) => error.id).join(" "));
  }
  list.replaceChildren(...(items.length ? [make("ul", {}, ...items)] : []));
}

export function startForm(given) {
  description = given;
  one("#find").oninput = find;
  wall.addEventListener("read", fill);
  // Text that is not TOML has no fields to change.
  for (const name of ["read", "unread"]) {
    wall.addEventListener(name, ({ detail }) => {
      for (const each of all("#form, #layers, #profile")) each.inert = Boolean(detail?.notToml);
      if (detail?.notToml) one("#source").open = true;
    });
  }
  document.addEventListener("focusin", ({ target }) => {
    if (target.field) one("#meaning").replaceChildren(make("code", {}, target.dataset.key), " ", target.field.meaning);
  });
}
