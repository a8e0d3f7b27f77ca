// Starts the page, and runs its tabs, its files and the text of the wall.

import { all, chooseFiles, make, notify, one, saveAs, telling } from "./elements.js";
import { startForm } from "./form.js";
import { clearPasted, pastedGrades, startJobs } from "./jobs.js";
import { remember, state } from "./memory.js";
import { startOffers } from "./offers.js";
import { ask, sent } from "./requests.js";
import { startSection } from "./section.js";
import { change, replaceText, settle, touch, wall } from "./wall.js";

const tabs = all("[role=tab]");
const isWhole = () => "profile" in wall.values && !("wall.height" in wall.values);
const catalogs = () => String(wall.values.catalogs ?? "").split(", ").filter(Boolean);
const lastPart = (name) => name.split(/[\\/]/).at(-1);

function showTab(kind) {
  state.tab = kind;
  remember();
  for (const tab of tabs) {
    const chosen = tab.id === `${kind}-tab`;
    Object.assign(tab, { ariaSelected: chosen, tabIndex: chosen ? 0 : -1 });
    one(`#${tab.getAttribute("aria-controls")}`).hidden = !chosen;
  }
}

function startTabs() {
  tabs.forEach((tab, at) => {
    tab.onclick = () => showTab(tab.getAttribute("aria-controls"));
    tab.onkeydown = ({ key }) => {
      const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[key];
      if (next === undefined) return;
      tabs.at(next).click();
      tabs.at(next).focus();
    };
  });
  showTab(state.tab);
}

function showFiles() {
  one("#wall-name").textContent = state.name;
  document.title = `${wall.values.name ?? state.name} · mse-opt`;
  if (document.activeElement !== one("#text")) one("#text").value = state.text;
  one("#files ul").replaceChildren(...Object.keys(state.files).map((name) => {
    const onclick = () => {
      delete state.files[name];
      one("#add").focus();
      const left = catalogs().filter((each) => lastPart(each) !== name);
      return left.length < catalogs().length ? change("catalogs", left.join(", ")) : touch();
    };
    return make("li", {}, name, make("button", { class: "small", "aria-label": `Remove ${name}`, onclick }, "Remove"));
  }));
}

async function addFiles(files) {
  for (const file of files) state.files[file.name] = (await sent("upload", file.name, file)).handle;
  await touch();
  const named = [...catalogs(), String(wall.values["profile.file"] ?? "")].map(lastPart);
  const added = files.map((file) => file.name).filter((name) => /\.(csv|xlsx)$/i.test(name) && !named.includes(name));
  if (added.length) await change("catalogs", JSON.stringify([...catalogs(), ...added]));
}

async function openWall([file]) {
  const { text } = await sent("open", file.name, file);
  if (state.text !== state.saved && !confirm(`Open ${file.name}, and lose the changes to ${state.name}?`)) return;
  Object.assign(state, { name: file.name, saved: text });
  await replaceText(text);
  if (isWhole()) clearPasted();
  showTab(isWhole() ? "whole" : "design");
}

async function saveWall() {
  const whole = state.tab === "whole" || isWhole();
  const pasted = whole && (await pastedGrades().catch(() => null));
  await settle();
  // Text that cannot be read, or that a lost server cannot shape, is saved as it stands.
  const { text } = await ask("save", { text: state.text, whole }).catch(() => state);
  saveAs(state.name, new Blob([text]));
  if (pasted) saveAs(...pasted);
  state.saved = state.text;
  remember();
  if (state.pending.length) notify("The server does not answer, so the file lacks the changes that you made since.");
}

await telling(async () => {
  one("#notice button").onclick = () => notify("");
  one("#close").onclick = () => one("dialog").close();
  one("#skip").onclick = () => one("main").focus();
  const opening = await ask("opening");
  const firstVisit = !state.name;
  if (firstVisit) Object.assign(state, opening.wall, { saved: opening.wall.text });
  startTabs();
  startOffers(opening.offers);
  startForm(opening.form);
  startSection();
  for (const name of ["read", "unread"]) wall.addEventListener(name, showFiles);
  one("#text").oninput = ({ target }) => replaceText(target.value, true);
  one("#save").onclick = telling(saveWall);
  chooseFiles("#open", "#open-file", openWall);
  chooseFiles("#add", "#add-file", addFiles);
  await touch();
  startJobs(opening);
  if (firstVisit && isWhole()) {
    showTab("whole");
    one("#whole .primary").click();
  }
})();
