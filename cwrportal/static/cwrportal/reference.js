// Tries a route from its page. The token stays in the page, and is sent to this site alone.

const tokens = document.querySelectorAll("[data-token]");

function requestOf(form) {
  const headers = { Authorization: `Bearer ${form.querySelector("[data-token]").value.trim()}` };
  const json = form.querySelector("textarea");
  let body;
  if (json) {
    headers["Content-Type"] = "application/json";
    body = json.value;
  } else if (form.querySelector("[name]")) {
    body = new FormData();
    for (const [name, value] of new FormData(form)) {
      if (value instanceof File ? value.name : value) body.append(name, value);
    }
  }
  return { method: form.dataset.method, headers, body, credentials: "omit" };
}

async function answerTo(form) {
  const address = form.querySelector("[data-address]").value.trim();
  if (address.includes("{")) return form.dataset.unfilled;
  const answer = await fetch(form.dataset.prefix + address, requestOf(form));
  const status = `${answer.status} ${answer.statusText}`;
  const file = answer.headers.get("Content-Disposition");
  if (file) {
    const download = form.querySelector("[data-download]");
    URL.revokeObjectURL(download.href);
    download.href = URL.createObjectURL(await answer.blob());
    download.download = file.match(/filename="(.*)"/)?.[1] ?? "";
    download.hidden = false;
    return `${status}\n${download.download}`;
  }
  const isJson = answer.headers.get("Content-Type")?.includes("json") && answer.status !== 204;
  return `${status}\n${isJson ? JSON.stringify(await answer.json(), null, 2) : ""}`;
}

for (const trial of document.querySelectorAll(".reference-trial")) {
  const [form, button, shown] = ["form", "button", "pre"].map((tag) => trial.querySelector(tag));
  trial.hidden = false;
  form.querySelector("[data-token]").addEventListener("input", (event) => {
    for (const token of tokens) token.value = event.target.value;
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    button.disabled = form.querySelector("[data-download]").hidden = true;
    shown.textContent = await answerTo(form).catch(() => form.dataset.unreachable);
    shown.hidden = button.disabled = false;
  });
}
