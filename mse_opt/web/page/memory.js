// All that the user has given, kept by the browser so that a reload loses nothing.

const KEY = "mse-opt";
// Another run of the server, on the same port, has another wall and none of the uploads.
const RUN = import.meta.url;

function recalled() {
  for (const name of ["sessionStorage", "localStorage"]) {
    try {
      const found = JSON.parse(window[name].getItem(KEY));
      if (found?.run === RUN) return found;
    } catch {
      // The browser allows no storage.
    }
  }
  return { run: RUN, name: "", text: "", files: {}, pending: [], tab: "design", typed: {}, jobs: {}, unfolded: {} };
}

export const state = recalled();

// The first keeps two windows apart, and the second outlives a closed one.
export function remember() {
  for (const name of ["sessionStorage", "localStorage"]) {
    try {
      window[name].setItem(KEY, JSON.stringify(state));
    } catch {
      // As above.
    }
  }
}

export const project = () => ({ name: state.name, text: state.text, files: { ...state.files } });
