// Shows a template's figure, key and check while it is typed.
const PAUSE_MS = 500;
const form = document.querySelector("form.editor");
const [sample, check] = ["sample", "check"].map((id) => document.getElementById(id));
let isUnsaved = "unsaved" in form.dataset;
let checkedText = null;
let isBusy = false;
let isOutdated = false;
let timer;

async function fetched(address) {
  const response = await fetch(address, { method: "POST", body: new FormData(form), redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

async function update() {
  const text = form.elements.source.value;
  const html = await fetched(form.dataset.sample);
  // The last good figure stays while a line is half typed.
  const isFault = html.includes(" data-fault>");
  document.getElementById("fault").innerHTML = isFault ? html : "";
  if (!isFault) sample.innerHTML = html;
  sample.classList.toggle("outdated", isFault);
  if (text === checkedText) return;
  check.innerHTML = "";
  checkedText = null;
  if (isFault || isOutdated) return;
  check.innerHTML = await fetched(form.dataset.check);
  checkedText = text;
}

// One request at a time, since a check is much work for the server.
async function refresh() {
  isOutdated = isBusy;
  if (isBusy) return;
  isBusy = true;
  try {
    await update();
  } catch {
    check.textContent = form.dataset.failed;
  }
  isBusy = false;
  if (isOutdated) refresh();
}

form.addEventListener("input", ({ target }) => {
  isUnsaved ||= target.name !== "seed";
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
});
form.addEventListener("submit", () => (isUnsaved = false));
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
refresh();
