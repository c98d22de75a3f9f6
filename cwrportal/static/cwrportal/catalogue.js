// The list's buttons act on the ticked works, or on all that are listed. This says which.

for (const form of document.querySelectorAll(".choosing")) {
  const all = form.querySelector("[data-tick-all]");
  const label = form.querySelector("[data-ticked]");
  const boxes = [...form.querySelectorAll("[name=work]")];
  const listed = label.textContent;

  const show = (event) => {
    if (event.target === all) for (const box of boxes) box.checked = all.checked;
    const ticked = boxes.filter((box) => box.checked).length;
    all.checked = ticked === boxes.length;
    all.indeterminate = ticked > 0 && !all.checked;
    label.textContent = ticked ? label.dataset.sayTicked.replace("{count}", ticked) : listed;
  };
  form.addEventListener("change", show);
  window.addEventListener("pageshow", show);
}
