// The text of the wall file, and the changes that are on their way into it.

import { remember, state } from "./memory.js";
import { ask, problemsOf } from "./requests.js";

const PAUSE = 150; // ms after a key, so that "12 ft" is not first designed as "1"

// Events: "touched" at once; then "read" with the fields' values, or "unread" with the problems.
export const wall = Object.assign(new EventTarget(), { values: {}, catalogs: [], version: 0, settled: false, typedIn: null });
const tell = (name, detail) => wall.dispatchEvent(new CustomEvent(name, { detail }));
let timer;
let last = Promise.resolve();

async function send() {
  if (wall.settled) return;
  const [version, text, changes] = [wall.version, state.text, state.pending.slice(0, 100)];
  try {
    const answer = await ask("edit", { text, changes });
    if (state.text !== text || changes.some((each, at) => state.pending[at] !== each)) return send();
    state.pending.splice(0, changes.length);
    state.text = answer.text;
    remember();
    if (version !== wall.version || state.pending.length) return send();
    Object.assign(wall, { values: answer.values, catalogs: answer.catalogs, settled: true });
    tell("read");
  } catch (error) {
    if (version !== wall.version) return send();
    // A change that the file cannot take would hold up all later ones. Those that a lost server missed are kept.
    if (!error.lost) state.pending.splice(0, changes.length);
    remember();
    tell("unread", { problems: problemsOf(error), notToml: !error.lost && !changes.length });
  }
}

// Resolves once every change so far is in the text.
export function settle() {
  clearTimeout(timer);
  return (last = last.then(send));
}

export const isWhole = () => "profile" in wall.values && !("wall.height" in wall.values);

// What is being typed stays as typed. Every other control must show what the file holds.
export const isBeingTyped = (control) => control === document.activeElement && control.id === wall.typedIn;

// `pause` is for a key that more may follow.
export function touch(pause = false) {
  Object.assign(wall, { version: wall.version + 1, settled: false, typedIn: pause ? document.activeElement.id : null });
  remember();
  tell("touched");
  clearTimeout(timer);
  if (pause) timer = setTimeout(settle, PAUSE);
  else return settle();
}

// `typed` is a field's text, null to remove a key or a row, or {} for a new row.
export function change(key, typed, pause = false) {
  const [lastKey, lastTyped] = state.pending.at(-1) ?? [];
  if (lastKey === key && typeof lastTyped === "string") state.pending.pop();
  state.pending.push([key, typed]);
  return touch(pause);
}

export function replaceText(text, pause = false) {
  Object.assign(state, { text, pending: [] });
  return touch(pause);
}
