// Small helpers for the page. Text goes in as text; only the server's escaped reports are set as HTML.

export const one = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

export function notify(text) {
  one("#notice span").textContent = text;
  one("#notice").hidden = !text;
}

// For what a button starts: a refusal is shown at the top of the page.
export const telling = (action) => async (...given) => {
  notify("");
  try {
    await action(...given);
  } catch (error) {
    one("dialog").close();
    notify(error.message);
  }
};

export function showDialog(title, ...content) {
  one("#dialog-title").textContent = title;
  one("#dialog-body").replaceChildren(...content);
  if (!one("dialog").open) one("dialog").showModal();
}

export function saveAs(name, blob) {
  const address = URL.createObjectURL(blob);
  make("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function chooseFiles(button, input, action) {
  one(button).onclick = () => one(input).click();
  one(input).onchange = telling(async ({ target }) => {
    const files = [...target.files];
    target.value = "";
    if (files.length) await action(files);
  });
}
