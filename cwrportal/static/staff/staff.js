// Unfold keeps the state of the menu and of the colours. The buttons for both are ours.
const [closer, opener] = document.querySelectorAll("[data-menu]");
for (const [button, other] of [[opener, closer], [closer, opener]]) {
  button.addEventListener("click", () => {
    Alpine.$data(document.body).sidebarMobileOpen = button === opener;
    Alpine.nextTick(() => other.focus());
  });
}
for (const button of document.querySelectorAll("[data-theme]")) {
  const frame = Alpine.$data(document.body);
  button.addEventListener("click", () => frame.switchTheme(button.dataset.theme));
  Alpine.effect(() => (button.ariaPressed = frame.adminTheme === button.dataset.theme));
}

// The sidebar is longer than most windows.
const current = document.querySelector(".staff-entries [aria-current]");
new ResizeObserver(() => current?.scrollIntoView({ block: "nearest" })).observe(document.querySelector(".staff-entries"));

// On a phone, a list's filters would fill the first screen, so they start folded.
document.querySelector(".staff-unfold")?.addEventListener("click", ({ target }) => {
  target.ariaExpanded = target.ariaExpanded === "false";
});

// Ticking rows of a list.
for (const form of document.querySelectorAll("[data-selection]")) {
  const rows = [...form.querySelectorAll("[name=row]")];
  const page = form.querySelector("[data-whole-page]");
  const filter = form.elements.whole_filter;
  const status = form.querySelector("[data-selected]");
  const show = ({ target } = {}) => {
    if (target === page || target === filter) rows.forEach((row) => (row.checked = target.checked));
    if (target && target !== filter) filter.checked = false;
    const ticked = rows.filter((row) => row.checked).length;
    page.checked = ticked > 0 && ticked === rows.length;
    page.indeterminate = ticked > 0 && !page.checked;
    status.textContent = filter.checked || !ticked ? "" : `${status.dataset.selected} ${ticked}`;
    for (const button of form.querySelectorAll(".staff-bar button")) button.disabled = !ticked && !filter.checked;
  };
  form.addEventListener("change", show);
  window.addEventListener("pageshow", () => show());
  show();
}

// data-when="kind=a b" shows an element only while its form's `kind` is a or b.
for (const part of document.querySelectorAll("[data-when]")) {
  const [name, values] = part.dataset.when.split("=");
  const form = part.closest("form");
  const show = () => (part.hidden = !values.split(" ").includes(form.elements[name].value));
  form.addEventListener("change", show);
  show();
}

// A long list of checkboxes, each with data-many="Find a …", gets a box that narrows it.
for (const list of document.querySelectorAll("fieldset > div:has([data-many])")) {
  const words = list.querySelector("[data-many]").dataset.many;
  const find = Object.assign(document.createElement("input"), { type: "search", placeholder: words, ariaLabel: words });
  find.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  find.addEventListener("input", () => {
    for (const item of list.children) item.hidden = !item.textContent.toLowerCase().includes(find.value.trim().toLowerCase());
  });
  list.classList.add("staff-many");
  list.before(find);
}

// A decision chosen with the mouse puts the cursor in the first box that it needs.
for (const form of document.querySelectorAll(".staff-choices")) {
  form.addEventListener("change", ({ target }) => {
    if (!target.matches("[type=radio]:not(:focus-visible)") || !matchMedia("(hover: hover)").matches) return;
    [...form.querySelectorAll("textarea, select, [type=number]")].find((box) => box.offsetParent && target.compareDocumentPosition(box) & Node.DOCUMENT_POSITION_FOLLOWING)?.focus();
  });
}

// A link with aria-keyshortcuts is followed by its key, unless the user is typing or has a draft.
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.target.closest("input:not([type=radio]), textarea, select")) return;
  const links = [...document.querySelectorAll("a[aria-keyshortcuts]")];
  const link = links.find((each) => each.getAttribute("aria-keyshortcuts") === event.key.toLowerCase());
  if (!link) return;
  const hasDraft = [...document.querySelectorAll("main textarea")].some((box) => box.value.trim());
  if (!hasDraft || confirm(link.closest("[data-confirm]").dataset.confirm)) link.click();
});

// A form that was refused comes into view.
document.querySelector("main form [role=alert]")?.scrollIntoView({ block: "center" });
