// Shows how each answer is read, and keeps what was typed across a reload or a change of language.
import { withdrawMark } from "./marks.js";

const form = document.querySelector("form.answers");
const draftKey = `draft:${location.pathname}`;
const timers = new Map();

function saveDraft() {
  try {
    sessionStorage.setItem(draftKey, JSON.stringify(Object.fromEntries(new FormData(form))));
  } catch {
    // Without storage the form still works.
  }
}

function restoreDraft() {
  let draft = {};
  try {
    draft = JSON.parse(sessionStorage.getItem(draftKey)) ?? {};
  } catch {
    return;
  }
  for (const input of form.querySelectorAll("[name]")) {
    if (!Object.hasOwn(draft, input.name)) continue;
    if (input.type === "radio") input.checked = input.value === draft[input.name];
    else input.value = draft[input.name];
    input.dispatchEvent(new Event("change", { bubbles: true }));
    if (input.value && document.getElementById(`${input.id}-reading`)) showReading(input);
  }
}

async function showReading(input) {
  const reading = document.getElementById(`${input.id}-reading`);
  const text = input.value;
  let reply = { is_readable: true, html: "" };
  try {
    const body = new URLSearchParams({ question: input.name, text });
    const response = await fetch(form.dataset.preview, { method: "POST", body });
    if (response.ok) reply = await response.json();
  } catch {
    // No reading is better than that of an earlier text.
  }
  if (input.value !== text) return;
  reading.innerHTML = reply.html;
  reading.classList.toggle("unreadable", !reply.is_readable);
}

form.addEventListener("input", ({ target }) => {
  withdrawMark(target).querySelector(".earned")?.remove();
  saveDraft();
  if (!document.getElementById(`${target.id}-reading`)) return;
  clearTimeout(timers.get(target));
  timers.set(target, setTimeout(showReading, 250, target));
});

if ("marked" in form.dataset) saveDraft();
else restoreDraft();
