// The Section tab: it designs the wall at each change, and shows the result.

import { all, make, one, showDialog, telling } from "./elements.js";
import { hasLayout, layoutKeys, showProblems } from "./form.js";
import { project } from "./memory.js";
import { download, showOffers } from "./offers.js";
import { ask, ending, problemsOf, start } from "./requests.js";
import { change, isWhole, replaceText, settle, wall } from "./wall.js";

const FULL_BAR = 2.5;
// What a key lights if it has no measure of its own: the CAD layers that start so.
const LIT = [
  [/^soil\.layers\.(\d+).*/, "MSE-SOIL-STRATUM-$1"],
  [/^soil\.(\w+).*/, "MSE-SOIL-$1"],
  [/^facing.*/, "MSE-FACING"],
  [/^(backslope|ground|wall\.(toe|bench)).*/, "MSE-GROUND"],
  [/^loads\.(barrier|abutment|spread_footing|strips).*/, "MSE-STRUCTURES"],
  [/^loads.*/, "MSE-LOADS"],
  [/^water.*/, "MSE-WATER"],
  [/^stability.*/, "MSE-SLIP"],
  [/^(catalogs|search|layout).*/, "MSE-REINF"],
];
const EXPLORED =
  "This search also chose among the outer choices. To edit its layers, the whole wall file is replaced by the design that it " +
  "found. Save the wall first if you want to keep it. Go on?";
const panel = one("#design");
let result; // the handle of the design on show, while it is that of the inputs
let running;
let copied; // the layout as it was copied from the optimum

const layoutText = () => JSON.stringify(Object.entries(wall.values).filter(([key]) => /(^|\.)layout\./.test(key)));

function say(tone, headline, detail) {
  one("#verdict").dataset.tone = tone;
  one("#verdict strong").textContent = headline;
  one("#verdict .detail").replaceChildren(...detail);
}

function markStale(tone, headline, ...detail) {
  result = null;
  panel.dataset.state = tone;
  for (const each of all(".actions button", panel)) each.disabled = true;
  one("[data-html=proof]").replaceChildren();
  say(tone, headline, detail);
}

function refuse(problems) {
  const old = one(".board").hidden ? "" : "What is shown below is out of date.";
  markStale("refused", `Not designed: ${problems.length === 1 ? "an input requires" : "some inputs require"} attention.`, old);
  // So that a layout which cannot be read can still be mended or dropped.
  if (hasLayout()) one(".board").hidden = false;
  showProblems(one(".problems", panel), problems, "design");
}

function light() {
  const key = document.activeElement.dataset?.key ?? "";
  for (const each of all("#drawing .lit")) each.classList.remove("lit");
  const measures = all("#drawing .measure");
  const own = [key, key.replace(/\.\w+$/, "")].map((name) => measures.find((each) => each.dataset.measure === name)).find(Boolean);
  const [pattern, layer] = LIT.find(([each]) => each.test(key)) ?? [];
  const shapes = pattern ? all(`#drawing [data-layer^="${key.replace(pattern, layer).toUpperCase()}"]`) : [];
  for (const each of own ? [own] : shapes) each.classList.add("lit");
}

const showWorking = telling(async (margin) => {
  if (!result) return;
  const waiting = make("p", {}, "Working it out…");
  showDialog(margin.name, waiting);
  const answer = await ending(await start("working", { result, check: margin.check }));
  if (waiting.isConnected) one("#dialog-body").innerHTML = answer.html;
});

function bar(margin) {
  const fill = make("span", { class: "fill" });
  fill.style.width = `${100 * Math.min(margin.margin / FULL_BAR, 1)}%`;
  const name = make("span", { class: "name", title: margin.where }, margin.name);
  const value = make("span", { class: "value" }, margin.passes ? margin.text : `${margin.text} FAILS`);
  const settings = { class: `margin ${margin.passes ? "" : "fails"}`, "data-check": margin.check, onclick: () => showWorking(margin) };
  return make("button", settings, name, make("span", { class: "track", "aria-hidden": "true" }, fill), value);
}

function counts(answer) {
  const link = (text, target) => make("button", { class: "link", onclick: () => one(target).scrollIntoView() }, text);
  const warnings = `${answer.warning_count} warning${answer.warning_count === 1 ? "" : "s"}`;
  return [link(`${answer.omission_count} not checked`, "#omissions"), ...(answer.warning_count ? [link(warnings, "#warnings")] : [])];
}

function show(answer, handle) {
  result = handle;
  panel.dataset.state = "current";
  for (const each of all("[data-html]", panel)) each.innerHTML = answer.html[each.dataset.html];
  if (answer.checked) one("[data-html=proof]").textContent = "This is your own layout, checked. It is not optimised.";
  say(answer.passes ? "passes" : "fails", answer.verdict, [`${answer.brief} `, ...counts(answer)]);
  one("#cost").textContent = answer.cost;
  one("#cost-note").textContent = answer.cost && (answer.illustrative ? "at illustrative prices" : "at your prices");
  const [rules, strengths] = [true, false].map((kind) => answer.margins.filter((each) => each.geometry === kind).map(bar));
  one("#margins").replaceChildren(...strengths, ...(rules.length ? [make("h3", {}, "Rules of geometry"), ...rules] : []));
  one("#products").replaceChildren(...answer.products.map((each) => new Option(each)));
  one("#warnings").hidden = !answer.warning_count;
  one("#mode").hidden = !answer.margins.length;
  one(".board").hidden = false;
  for (const each of all(".actions button", panel)) each.disabled = false;
  showProblems(one(".problems", panel), [], "design");
  light();
}

async function design() {
  const version = wall.version;
  const wanted = () => version === wall.version;
  const started = Date.now();
  one("#mode").textContent = hasLayout() ? "Back to the optimum" : "Edit layer by layer";
  one("#mode").hidden &&= !hasLayout();
  if (isWhole()) {
    showProblems(one(".problems", panel), [], "design");
    one(".board").hidden = true;
    one("#cost").textContent = one("#cost-note").textContent = "";
    return markStale("refused", "This is a whole wall, which has no one height.", "Give a height to design one section of it here.");
  }
  try {
    const handle = (running = await start("design", project()));
    const answer = await ending(handle, () => {
      const seconds = Math.round((Date.now() - started) / 1000);
      if (wanted() && seconds > 1) one("#verdict .detail").textContent = `${seconds} s so far. The first design after an install takes up to a minute.`;
    });
    if (running === handle) running = null;
    if (!wanted()) return;
    if (answer.state === "done") return show(answer, handle);
    markStale("refused", "Out of date: another window took the search.", make("button", { class: "link", onclick: design }, "Design again"));
  } catch (error) {
    if (wanted()) refuse(problemsOf(error));
  }
}

async function switchMode() {
  await settle();
  if (hasLayout()) {
    if (layoutText() !== copied && !confirm("Drop your own layout, and search again?")) return;
    return Promise.all(layoutKeys().map((key) => change(key, null)));
  }
  if (!result) return;
  if ("explore" in wall.values && !confirm(EXPLORED)) return;
  const version = wall.version;
  const { text } = await ending(await start("layers", { result }));
  if (version !== wall.version) return;
  await replaceText(text);
  copied = layoutText();
  one("main").scrollTop = 0;
}

export function startSection() {
  wall.addEventListener("touched", () => {
    if (running) ask(`stop/${running}`, {}).catch(() => {});
    running = null;
    markStale("working", one(".board").hidden ? "Designing the wall…" : "Out of date. Designing again…");
  });
  wall.addEventListener("read", design);
  wall.addEventListener("unread", ({ detail }) => refuse(detail.problems));
  for (const name of ["focusin", "focusout"]) document.addEventListener(name, light);
  one("#mode").onclick = telling(switchMode);
  one("#pdf").onclick = ({ currentTarget }) => download(currentTarget, result, "calculation", ".pdf");
  one(".files", panel).onclick = () => showOffers("design", result);
}
