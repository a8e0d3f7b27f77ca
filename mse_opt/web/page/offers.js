// Downloads of a result's files.

import { make, saveAs, showDialog, telling } from "./elements.js";
import { state } from "./memory.js";
import { ending, fileOf, start } from "./requests.js";

let offers;

export const startOffers = (given) => (offers = given);

export const download = telling(async (button, result, offer, suffix) => {
  if (button.ariaBusy === "true") return;
  const name = `${state.name.replace(/\.toml$/i, "")}-${offer}${suffix}`;
  button.ariaBusy = "true";
  try {
    const handle = await start("download", { result, offer, suffix });
    await ending(handle);
    saveAs(name, await fileOf(handle));
  } finally {
    button.ariaBusy = "false";
  }
});

export function showOffers(kind, result) {
  showDialog("Download", ...Object.entries(offers[kind]).map(([offer, { title, suffixes }]) => {
    const buttons = suffixes.map((suffix) => {
      const text = suffix.slice(1).toUpperCase();
      const onclick = ({ currentTarget }) => download(currentTarget, result, offer, suffix);
      return make("button", { onclick, "aria-label": `${title}: ${text}` }, text);
    });
    return make("div", { class: "offer" }, make("strong", {}, title), make("div", {}, ...buttons));
  }));
}
