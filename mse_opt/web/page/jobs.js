// The tabs whose jobs start at a button: a study, a comparison of bases, and a whole wall.

import { all, chooseFiles, make, one } from "./elements.js";
import { showProblems } from "./form.js";
import { project, remember, state } from "./memory.js";
import { download, showOffers } from "./offers.js";
import { ask, ending, problemsOf, sent, start } from "./requests.js";
import { change, settle, wall } from "./wall.js";

const typed = (name) => state.typed[name] ?? "";

function varied() {
  if (typed("key1") === typed("key2")) throw new Error("The same input is varied twice. Choose another.");
  return Object.fromEntries([1, 2].filter((at) => typed(`key${at}`)).map((at) => [typed(`key${at}`), typed(`values${at}`)]));
}

// Named by its content, so that two saved walls never share a name for different grades.
export async function usePasted() {
  if (!typed("grades").trim()) return;
  const file = new Blob([typed("grades")]);
  const { handle } = await sent("upload", "grades.csv", file);
  delete state.files[state.pasted];
  state.pasted = `grades-${handle.slice(0, 8)}.csv`;
  state.files[state.pasted] = handle;
  await change("profile.file", state.pasted);
  return [state.pasted, file];
}

const TABS = {
  study: {
    asked: () => ({ vary: varied(), rising_length: typed("rising_length"), one_schedule: typed("one_schedule") }),
    main: (answer) => (answer.plan ? ["Download the sheet", "sheet"] : ["Download the figures", "figures"]),
  },
  comparison: {
    asked: () => ({
      bases: all("#bases input:checked").map((each) => each.value),
      options: typed("options").split(";").map((each) => each.trim()).filter(Boolean),
    }),
    main: () => ["Download PDF", "comparison"],
  },
  whole: { prepare: usePasted, asked: () => ({}), main: () => ["Download PDF", "profile"] },
};

// Everything that a tab's result rests on.
function inputsOf(kind) {
  const own = all("[name]", one(`#${kind}`)).map((each) => (each.type === "checkbox" ? each.checked : each.value));
  return JSON.stringify([state.text, state.pending, state.files, own]);
}

function startTab(kind, { prepare, asked, main }) {
  const [panel, row] = [one(`#${kind}`), one(`#${kind} .run`)];
  const run = make("button", { class: "primary" }, row.dataset.label);
  const stop = make("button", { hidden: true }, "Stop");
  const [meter, status] = [make("progress", { hidden: true, "aria-label": "Progress" }), make("span", { role: "status" })];
  const [files, problems] = [make("span", { class: "offers" }), make("div", { class: "problems", role: "alert" })];
  const stale = make("p", { class: "stale", role: "status", hidden: true }, "Out of date: the inputs have changed. Run it again.");
  const output = make("div", { class: "card mse-opt output dims", hidden: true });
  row.append(run, stop, meter, status, files);
  panel.append(problems, stale, output);
  let shownFor;

  function markStale() {
    const old = !output.hidden && shownFor !== inputsOf(kind);
    stale.hidden = !old;
    panel.dataset.state = old ? "stale" : "current";
    for (const each of all("button", files)) each.disabled = old;
  }

  function busy(yes, text) {
    const focused = [run, stop].includes(document.activeElement);
    [run.hidden, stop.hidden, meter.hidden, status.textContent] = [yes, !yes, !yes, text];
    meter.removeAttribute("value");
    if (focused) (yes ? stop : run).focus();
  }

  function show(answer, { handle, inputs }) {
    const [text, offer] = main(answer);
    files.replaceChildren(
      make("button", { onclick: ({ currentTarget }) => download(currentTarget, handle, offer, ".pdf") }, text),
      make("button", { onclick: () => showOffers(kind, handle) }, "Other files"),
    );
    [output.innerHTML, output.hidden, shownFor] = [answer.html, false, inputs];
    for (const sheet of all(".sheet", output)) {
      const zoom = make("button", { class: "small", onclick: () => (zoom.textContent = sheet.classList.toggle("whole-size") ? "Fit to the page" : "Enlarge") }, "Enlarge");
      sheet.before(zoom);
    }
    markStale();
  }

  async function follow(begin) {
    busy(true, "Starting…");
    showProblems(problems, [], kind);
    try {
      const job = await begin();
      stop.onclick = () => ask(`stop/${job.handle}`, {}).catch(() => {});
      const answer = await ending(job.handle, ({ state: stage, done, total }) => {
        if (total) Object.assign(meter, { max: total, value: done });
        const far = kind === "study" ? `${done} of ${total} cases` : `${Math.round((100 * done) / total)}%`;
        status.textContent = stage === "waiting" ? "Waiting for another job…" : !total ? "Working…" : done < total ? far : "Drawing…";
      });
      busy(false, answer.state === "done" ? "Done." : "Stopped.");
      if (answer.state !== "done") return;
      show(answer, job);
      // The pictures must have their sizes first.
      await Promise.allSettled(all("img", output).map((each) => each.decode()));
      if (!panel.hidden) row.scrollIntoView();
    } catch (error) {
      // A reload would show these problems again, after they are mended.
      if (!error.lost) delete state.jobs[kind];
      remember();
      busy(false, "");
      showProblems(problems, problemsOf(error), kind);
    }
  }

  run.onclick = () => follow(async () => {
    await settle();
    await prepare?.();
    const inputs = inputsOf(kind);
    state.jobs[kind] = { handle: await start(kind, { ...project(), ...asked() }), inputs };
    remember();
    return state.jobs[kind];
  });
  panel.addEventListener("input", markStale);
  for (const name of ["touched", "read"]) wall.addEventListener(name, markStale);
  wall.addEventListener("touched", () => showProblems(problems, [], kind));
  if (state.jobs[kind]) follow(() => state.jobs[kind]);
}

function restore(control, otherwise = "") {
  const property = control.type === "checkbox" ? "checked" : "value";
  control[property] = state.typed[control.name] ??= otherwise;
  control.oninput = () => {
    state.typed[control.name] = control[property];
    remember();
  };
}

export function clearPasted() {
  state.typed.grades = one("[name=grades]").value = "";
  remember();
}

export function startJobs({ form, grades }) {
  for (const select of all(".vary select")) select.append(...Object.entries(form.variable).map(([key, name]) => new Option(name, key)));
  const metric = String(wall.values.units).toUpperCase() === "SI";
  const usual = {
    key1: "wall.height",
    values1: metric ? "2 m to 6 m by 1 m" : "8 ft to 20 ft by 4 ft",
    key2: "soil.reinforced.friction_angle",
    values2: "30, 32, 34",
    grades: "profile.file" in wall.values ? "" : grades,
  };
  for (const control of all("main [name]")) restore(control, usual[control.name]);

  function listBases() {
    const names = [...form.bases, ...Object.keys(state.files).filter((name) => /\.toml$/i.test(name))];
    if (String(names) === String(all("#bases input").map((each) => each.value))) return;
    one("#bases").replaceChildren(...names.map((name) => make("label", {}, make("input", { type: "checkbox", name: `basis ${name}`, value: name }), name)));
    for (const each of all("#bases input")) restore(each, true);
  }
  listBases();
  wall.addEventListener("read", listBases);
  // Pasted grades would otherwise replace a file that is named by hand.
  let named = wall.values["profile.file"];
  wall.addEventListener("read", () => {
    const now = wall.values["profile.file"];
    if (now && now !== named && now !== state.pasted) clearPasted();
    named = now;
  });
  chooseFiles("#upload-grades", "#grades-file", async ([file]) => {
    state.files[file.name] = (await sent("upload", file.name, file)).handle;
    clearPasted();
    await change("profile.file", file.name);
  });
  for (const [kind, tab] of Object.entries(TABS)) startTab(kind, tab);
}
