// Adds dropping, upload progress and an early check of size to a form that works without them.

function enhanceUpload(form) {
  const drop = form.querySelector(".drop");
  const input = form.elements.file;
  const [name, size] = drop.querySelectorAll("[data-name], [data-size]");
  const invitation = [name.textContent, size.textContent];
  const problem = form.querySelector("#upload-problem");
  const uploading = form.querySelector(".uploading");
  const progress = uploading.querySelector("progress");
  const words = uploading.dataset;

  function say(text) {
    const notice = document.createElement("p");
    notice.className = "notice cwr-bad";
    notice.textContent = text;
    problem.replaceChildren(notice);
  }

  function sizeOf(file) {
    const power = Math.min(3, Math.floor(Math.log2(file.size || 1) / 10));
    const amount = (file.size / 1024 ** power).toFixed(power ? 1 : 0);
    return `${amount} ${["B", "KB", "MB", "GB"][power]}`;
  }

  const isTooLarge = () => input.files[0]?.size > Number(form.dataset.limit);

  function showChoice() {
    const [file] = input.files;
    drop.classList.toggle("has-file", Boolean(file));
    [name.textContent, size.textContent] = file
      ? [file.name, words.sayChosen.replace("{size}", sizeOf(file))]
      : invitation;
    problem.replaceChildren();
    if (isTooLarge()) say(form.dataset.tooLarge);
  }

  drop.classList.add("is-scripted");
  input.addEventListener("change", showChoice);
  if (input.files.length) showChoice();

  // The whole window takes a drop, since a near miss would make the browser open the file.
  const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    drop.classList.add("is-target");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("is-target"));
  document.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    drop.classList.remove("is-target");
    if (event.dataTransfer.files.length > 1) return say(words.saySeveral);
    input.files = event.dataTransfer.files;
    showChoice();
  });

  form.addEventListener("htmx:beforeRequest", (event) => {
    if (isTooLarge()) return event.preventDefault();
    problem.replaceChildren();
    progress.value = 0;
    uploading.hidden = false;
  });
  form.addEventListener("htmx:xhr:progress", ({ detail }) => {
    if (detail.total) progress.value = Math.max(progress.value, detail.loaded / detail.total);
  });
  form.addEventListener("htmx:afterRequest", () => (uploading.hidden = true));
  form.addEventListener("htmx:sendError", () => say(words.sayCutOff));
  form.addEventListener("htmx:responseError", ({ detail }) =>
    say(words.sayRefused.replace("{status}", detail.xhr.status)),
  );
}

document.querySelectorAll("#upload").forEach(enhanceUpload);
