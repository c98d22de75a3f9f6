// The work editor. Rows and totals are kept here; every judgement is the server's.

const editor = document.getElementById("editor");
const WHOLE = 10000;
const TOLERANCE = 6;
const all = (selector, within = editor) => [...within.querySelectorAll(selector)];
const inputOf = (row, field) => row.querySelector(`:scope > :is(.inputs, details) [data-field="${field}"]`);
const worded = (name, value) => editor.dataset[name].replace(/\{\w+\}/, () => value);
const writerRows = () => all('[data-list="writers"] > .item-rows > .item');

let isUnsaved = "unsaved" in editor.dataset;
let isLeaving = false;

// Shares

function hundredths(text) {
  const found = /^(\d{1,3})(?:[.,](\d{0,2}))?\s*%?$/.exec(text.trim());
  return found ? found[1] * 100 + Number((found[2] ?? "").padEnd(2, "0")) : 0;
}

const isNamed = (row) =>
  inputOf(row, "unknown_indicator").checked ||
  ["first_name", "last_name"].some((field) => inputOf(row, field).value.trim());

function splitEvenly() {
  const named = writerRows().filter(isNamed);
  for (const row of writerRows()) {
    const at = named.indexOf(row);
    const share = Math.floor(WHOLE / named.length) + (at < WHOLE % named.length);
    inputOf(row, "contribution").value = at < 0 ? "" : share / 100;
  }
}

// Until someone types a share, a new work's writers have equal ones.
const shares = all('[data-field="contribution"]');
let isSplitting = shares.length > 0 && shares.every((input) => !input.value);

function showTotals() {
  for (const output of all("[data-total]")) {
    const inputs = all(`[data-field="${output.dataset.total}"]`);
    const owned = inputs.filter((input) => !input.name.includes("territories"));
    const total = owned.reduce((sum, input) => sum + hundredths(input.value), 0);
    const gap = WHOLE - total;
    const isWhole = Math.abs(gap) <= TOLERANCE;
    const rest = isWhole || !total ? "" : ` · ${worded(gap > 0 ? "sayLeft" : "sayOver", `${Math.abs(gap) / 100}%`)}`;
    output.textContent = `${output.dataset.name ?? worded("sayTotal")} ${total / 100}%${rest}`;
    output.className = `cwr-badge cwr-${isWhole ? "good" : !total ? "quiet" : gap > 0 ? "warn" : "bad"}`;
  }
}

// Checking

let timer;
let checking;

function say(notes) {
  for (const slot of all("[data-said]")) {
    const said = notes[slot.dataset.said] ?? [];
    const was = slot.textContent;
    slot.replaceChildren(
      ...said.map(([text, tone]) => Object.assign(document.createElement("p"), { textContent: text, className: `cwr-${tone}` })),
    );
    const isBad = said.some(([, tone]) => tone === "bad");
    document.getElementById(`in-${slot.dataset.said}`)?.setAttribute("aria-invalid", isBad);
    if (said.length && slot.textContent !== was) slot.closest("details")?.setAttribute("open", "");
  }
}

const shown = {};

function fill(name, html) {
  if (shown[name] !== html) editor.querySelector(`[data-panel="${name}"]`).innerHTML = shown[name] = html;
}

async function check() {
  const mine = (checking = new AbortController());
  const body = new FormData(editor);
  body.set("action", "check");
  try {
    const answer = await fetch(editor.getAttribute("action"), { method: "POST", body, signal: mine.signal });
    const { notes, panels } = await answer.json();
    say(notes);
    for (const [name, html] of Object.entries(panels)) fill(name, html);
  } catch {
    if (mine.signal.aborted) return;
    fill("verdict", Object.assign(document.createElement("span"), { className: "cwr-warn", textContent: worded("sayNotChecked") }).outerHTML);
  }
  editor.removeAttribute("data-checking");
}

function recheck() {
  checking?.abort();
  clearTimeout(timer);
  editor.setAttribute("data-checking", "");
  timer = setTimeout(check, 300);
}

function changed() {
  isUnsaved = true;
  if (isSplitting) splitEvenly();
  showTotals();
  recheck();
}

editor.addEventListener("input", ({ target }) => {
  if (target.name === "recipient") return recheck();
  if (target.dataset.field === "contribution") isSplitting = false;
  changed();
});

// Terms and agreements open in another tab, and may have changed there.
document.addEventListener("visibilitychange", () => document.hidden || recheck());

// Rows

let lastKey = Math.max(0, ...all('[name$=".was"]').map((input) => Number(input.name.split(".").at(-2))));

function numberRows() {
  for (const list of all(".item-rows")) {
    all(":scope > .item", list).forEach((row, at) => {
      const name = `${row.dataset.noun} ${at + 1}`;
      row.setAttribute("aria-label", name);
      row.lastElementChild.setAttribute("aria-label", worded("sayRemove", name.toLowerCase()));
    });
  }
}

function addRow(list) {
  const blank = document.getElementById(list.dataset.template).innerHTML;
  const rows = list.firstElementChild;
  rows.insertAdjacentHTML("beforeend", blank.replaceAll("__row__", `${list.dataset.list}.${++lastKey}.`));
  numberRows();
  rows.lastElementChild.querySelector("input:not([type=hidden])").focus();
}

function removeRow(row) {
  const mark = Object.assign(document.createElement("div"), { className: "removed", textContent: worded("sayRemoved", row.dataset.noun) });
  const undo = Object.assign(document.createElement("button"), { type: "button", className: "plain", textContent: worded("sayUndo") });
  undo.addEventListener("click", () => {
    mark.replaceWith(row);
    numberRows();
    row.lastElementChild.focus();
    changed();
  });
  mark.append(undo);
  row.replaceWith(mark);
  numberRows();
  undo.focus();
}

function goTo(place) {
  const slot = document.getElementById(`said-${place}`);
  slot.closest("details")?.setAttribute("open", "");
  slot.parentElement.querySelector("input:not([type=hidden]), select, button")?.focus();
  slot.scrollIntoView({ block: "center" });
}

editor.addEventListener("click", (event) => {
  const pressed = event.target.closest("[data-add], [data-remove], [data-split], [data-place]");
  if (!pressed) return;
  if ("place" in pressed.dataset) {
    event.preventDefault();
    return goTo(pressed.dataset.place);
  }
  if ("add" in pressed.dataset) addRow(pressed.closest(".items"));
  else if ("remove" in pressed.dataset) removeRow(pressed.closest(".item"));
  else splitEvenly();
  changed();
});

// Saving

// Enter must not press the form's first button, which overrides the chains.
editor.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("input, select")) return;
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) editor.querySelector('[value="save"]').click();
});

// A large work has more inputs than the server takes one by one.
editor.addEventListener("formdata", ({ formData }) => {
  const typed = [...formData].filter(([name]) => name !== "csrfmiddlewaretoken");
  for (const [name] of typed) formData.delete(name);
  formData.set("packed", new URLSearchParams(typed));
});

editor.addEventListener("submit", (event) => {
  if (isLeaving) return event.preventDefault(); // A double click would enter the work twice.
  isLeaving = true;
  setTimeout(() => (isLeaving = false), 5000);
  clearTimeout(timer);
});

addEventListener("beforeunload", (event) => {
  if (isUnsaved && !isLeaving) event.preventDefault();
});

numberRows();
showTotals();
if (editor.elements.tried && !document.querySelector(".overtaken")) {
  const first = editor.querySelector(".points .cwr-bad [data-place]");
  if (first) goTo(first.dataset.place);
}
