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

// The page is long, so a form that was refused comes into view.
document.querySelector("main form [role=alert]")?.scrollIntoView({ block: "center" });
