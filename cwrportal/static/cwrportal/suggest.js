// Autocomplete in the work editor. Choosing a suggestion fills in the whole of its row.

{
  const form = document.getElementById("editor");
  const list = Object.assign(document.createElement("ul"), { id: "suggestions", className: "suggestions" });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", form.dataset.saySuggestions);
  const IDENTIFYING = ["party_number", "ipi_name_number", "ipi_base_number", "pr_society", "mr_society", "sr_society"];
  let input, found, active, timer, asking;

  const fieldOf = (row, name) => row.querySelector(`:scope > :is(.inputs, details) [data-field="${name}"]`);
  const namesIn = (row) => [...row.querySelectorAll(":scope > .inputs [data-suggests]")].filter((each) => each.dataset.suggests === input.dataset.suggests);

  function close() {
    clearTimeout(timer);
    asking?.abort();
    list.remove();
    input?.setAttribute("aria-expanded", "false");
    input?.removeAttribute("aria-activedescendant");
    input?.removeAttribute("aria-controls");
  }

  function activate(at) {
    active = at;
    [...list.children].forEach((option, n) => option.setAttribute("aria-selected", n === at));
    input.setAttribute("aria-activedescendant", list.children[at].id);
  }

  function choose(at) {
    const row = input.closest(".item");
    for (const [name, value] of Object.entries(found[at].values)) {
      const field = fieldOf(row, name);
      if (field) field[field.type === "checkbox" ? "checked" : "value"] = value;
    }
    close();
    row.dispatchEvent(new Event("input", { bubbles: true }));
  }

  async function ask() {
    const kind = input.dataset.suggests;
    const typed = namesIn(input.closest(".item")).map((each) => each.value).join(" ").trim();
    if (!typed && kind !== "agreements") return close();
    asking = new AbortController();
    try {
      const answer = await fetch(`${form.dataset.suggestions}?${new URLSearchParams({ kind, typed })}`, { signal: asking.signal });
      ({ found } = await answer.json());
    } catch {
      return; // Typing the name in full does as well.
    }
    if (!found.length) return close();
    list.replaceChildren(
      ...found.map(({ label, note }, at) => {
        const option = Object.assign(document.createElement("li"), { id: `suggestion-${at}`, textContent: label });
        option.setAttribute("role", "option");
        option.append(Object.assign(document.createElement("small"), { textContent: note }));
        option.addEventListener("click", () => choose(at));
        return option;
      }),
    );
    input.after(list);
    input.setAttribute("aria-expanded", "true");
    input.setAttribute("aria-controls", list.id);
    activate(0);
  }

  // A name that is typed afresh is someone else's, who must not keep the last one's IPI number.
  form.addEventListener("beforeinput", ({ target }) => {
    const isName = target.matches('[data-suggests][data-field$="name"]:not([data-field="first_name"])');
    const isReplaced = isName && target.value && target.selectionEnd - target.selectionStart === target.value.length;
    if (!isReplaced || !fieldOf(target.closest(".item"), "party_number").value) return;
    for (const name of IDENTIFYING) fieldOf(target.closest(".item"), name).value = "";
  });

  function start({ target, type }) {
    if (!target.dataset.suggests || (type === "focusin" && target.value)) return;
    if (type === "focusin" && target.dataset.suggests !== "agreements") return;
    clearTimeout(timer);
    asking?.abort();
    input = target;
    timer = setTimeout(ask, 120);
  }

  form.addEventListener("input", start);
  form.addEventListener("focusin", start);
  form.addEventListener("focusout", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // The input keeps the focus.
  form.addEventListener("keydown", (event) => {
    if (!list.isConnected || event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step !== undefined) activate((active + step) % found.length);
    else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) choose(active);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
}
