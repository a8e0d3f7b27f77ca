// Starts the page, and runs its tabs, its files and the text of the wall.

import { all, chooseFiles, make, notify, one, saveAs, telling } from "./elements.js";
import { startForm } from "./form.js";
import { clearPasted, startJobs, usePasted } from "./jobs.js";
import { remember, state } from "./memory.js";
import { startOffers } from "./offers.js";
import { ask, sent } from "./requests.js";
import { startSection } from "./section.js";
import { change, isBeingTyped, isWhole, replaceText, settle, touch, wall } from "./wall.js";

const SAVED_WHOLE = "Saved as a whole wall, without the section's height and layout. To keep those, also save from the Section tab.";
const SAVED_SECTION = "Saved as one section, without its profile. To keep that, also save from the Whole wall tab.";
const tabs = all("[role=tab]");
const plainName = (name) => name.split(/[\\/]/).at(-1).normalize().toLowerCase();
let example; // the grades that the page starts with

// All that opening another wall would lose.
const unsaved = () => JSON.stringify([state.text, state.typed.grades === example ? "" : (state.typed.grades ?? "")]);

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
  if (!isBeingTyped(one("#text")) && one("#text").value !== state.text) one("#text").value = state.text;
  one("#text").readOnly = false;
  one("#files ul").replaceChildren(...Object.keys(state.files).map((name) => {
    const onclick = () => {
      delete state.files[name];
      one("#add").focus();
      const left = wall.catalogs.filter((each) => plainName(each) !== plainName(name));
      return left.length < wall.catalogs.length ? change("catalogs", left.length ? JSON.stringify(left) : null) : touch();
    };
    return make("li", {}, name, make("button", { class: "small", "aria-label": `Remove ${name}`, onclick }, "Remove"));
  }));
}

async function uploaded(files) {
  return Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, (await sent("upload", file.name, file)).handle])));
}

async function addFiles(files) {
  Object.assign(state.files, await uploaded(files));
  await touch();
  const named = [...wall.catalogs, String(wall.values["profile.file"] ?? "")].map(plainName);
  const added = files.map((file) => file.name).filter((name) => /\.(csv|xlsx)$/i.test(name) && !named.includes(plainName(name)));
  if (added.length) await change("catalogs", JSON.stringify([...wall.catalogs, ...added]));
}

// The last wall's files go, since this one may name others that are called the same.
async function openWall(chosen) {
  const candidates = chosen.length > 1 ? chosen.filter((each) => /\.toml$/i.test(each.name)) : chosen;
  const read = await Promise.all(candidates.map(async (file) => ({ file, ...(await sent("open", file.name, file)) })));
  const walls = read.filter((each) => read.length === 1 || !/^\s*extends\s*=/m.test(each.text));
  if (walls.length !== 1) throw new Error("Choose one wall file, together with any catalogs, basis files and grades that it names.");
  const [{ file, text }] = walls;
  const files = await uploaded(chosen.filter((each) => each !== file));
  await settle();
  if (unsaved() !== state.saved && !confirm(`Open ${file.name}, and lose the changes to ${state.name}?`)) return;
  Object.assign(state, { name: file.name, files, pasted: null });
  clearPasted();
  await replaceText(text);
  state.saved = unsaved();
  showTab(isWhole() ? "whole" : "design");
}

async function saveWall() {
  await settle();
  const whole = state.tab === "whole" || isWhole();
  // A whole wall's file names its grades, so pasted ones are saved beside it.
  const pasted = whole && (await usePasted().catch(() => null));
  // Text that cannot be read, or that a lost server cannot shape, is saved as it stands.
  const { text } = await ask("save", { text: state.text, whole }).catch(() => state);
  saveAs(state.name, new Blob([text]));
  if (pasted) saveAs(...pasted);
  if (state.pending.length) return notify("The server does not answer, so the file lacks the changes that you made since.");
  if (text !== state.text) return notify(whole ? SAVED_WHOLE : SAVED_SECTION);
  if (pasted || !state.typed.grades || state.typed.grades === example) state.saved = unsaved();
  remember();
}

await telling(async () => {
  one("#notice button").onclick = () => notify("");
  one("#close").onclick = () => one("dialog").close();
  one("#skip").onclick = () => one("main").focus();
  const opening = await ask("opening");
  const firstVisit = !state.name;
  example = opening.grades;
  if (firstVisit) Object.assign(state, opening.wall).saved = unsaved();
  startTabs();
  startOffers(opening.offers);
  startForm(opening.form);
  startSection();
  for (const name of ["read", "unread"]) wall.addEventListener(name, showFiles);
  // Until a field's change is in the text, typing there would undo it.
  wall.addEventListener("touched", () => (one("#text").readOnly = state.pending.length > 0));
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
