// Talks to the server. The token leads this script's own path, and so every request's.

const LOST = "The server does not answer. Keep its window open, or start mse-opt serve again. Save wall still works.";
const FAULT = "This is a fault in mse-opt, not in the wall. Please report it with the wall file and the server's output.";

export const sentence = ({ file, place, message }) => `${file ? `${file}: ` : ""}${place} ${message}`.trim();

export class Refusal extends Error {
  constructor(problems, lost = false) {
    super(problems.map(sentence).join(" "));
    Object.assign(this, { problems, lost });
  }
}

export const problemsOf = (error) => error.problems ?? [{ file: "", place: "", message: error.message }];

async function fetched(path, body) {
  const plain = body === undefined || body instanceof Blob;
  const settings = { method: body === undefined ? "GET" : "POST", body: plain ? body : JSON.stringify(body) };
  const response = await fetch(new URL(`../${path}`, import.meta.url), settings).catch(() => null);
  if (response?.status === 422) throw new Refusal((await response.json()).problems);
  if (response?.status === 500) throw new Error(FAULT);
  if (!response?.ok) throw new Refusal([{ file: "", place: "", message: LOST }], true);
  return response;
}

export const ask = async (path, body) => (await fetched(path, body)).json();
export const sent = (path, name, file) => ask(`${path}?name=${encodeURIComponent(name)}`, file);
export const start = async (kind, asked) => (await ask(`start/${kind}`, asked)).handle;
export const fileOf = async (handle) => (await fetched(`file/${handle}`)).blob();

// A job's answer, once it is done or stopped.
export async function ending(handle, progress = () => {}) {
  for (;;) {
    const answer = await ask(`job/${handle}`);
    if (answer.state === "refused") throw new Refusal(answer.problems);
    if (answer.state === "done" || answer.state === "stopped") return answer;
    progress(answer);
  }
}
