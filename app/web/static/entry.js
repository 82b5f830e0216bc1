// The markers' form: Enter goes from field to field, and each change is saved and marked at once.
import { withdrawMark } from "./marks.js";

const RETRY_MS = 3000;
const form = document.querySelector("form.paper");
const words = JSON.parse(form.dataset.words);
const [overall, warning, total] = [".overall", ".warning", ".total"].map((name) => form.querySelector(name));
const owner = form.elements.student;
const STEPS = "[data-step], .question [name], .working-points .short";
let edits = 0;
let savedEdits = 0;
let exchange = null;
let isRefused = false;

// Of a group of options, only one is a stop.
function steps() {
  const stands = (radio) => form.querySelector(`[name="${CSS.escape(radio.name)}"]:checked`) ?? form.elements[radio.name][0];
  return [...form.querySelectorAll(STEPS)].filter((field) => field.type !== "radio" || field === stands(field));
}

function move(from, way) {
  const side = way > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const beyond = steps().filter((field) => field.name !== from.name && from.compareDocumentPosition(field) & side);
  const next = beyond.at(way > 0 ? 0 : -1);
  next?.focus();
  next?.select?.();
  next?.scrollIntoView({ block: "center" });
}

function showState(state, word = state) {
  overall.textContent = words[word] ?? "";
  overall.dataset.state = state;
}

function showMarks(reply, sent, isSettled) {
  for (const { was_field, was, verdict, feedback, earned, reading } of reply.answers) {
    const hidden = form.elements[was_field];
    const question = hidden.parentElement.querySelector(".question");
    if (isSettled) hidden.value = was;
    question.className = `question ${verdict === "blank" ? "" : verdict}`;
    question.querySelector(".feedback").textContent = verdict === "blank" ? "" : feedback;
    question.querySelector(".earned").textContent = `${earned} / `;
    for (const place of question.querySelectorAll(".reading")) place.innerHTML = reading;
  }
  for (const [name, value] of isSettled ? sent : []) {
    if (/^(student$|points\/|comment\/)/.test(name)) form.elements[`was/${name}`].value = value;
  }
  total.textContent = reply.total;
  warning.textContent = reply.refusal;
  isRefused = Boolean(reply.refusal);
}

// After signing in again in another tab.
async function renewToken() {
  const page = new DOMParser().parseFromString(await (await fetch(form.action)).text(), "text/html");
  form.elements.csrf_token.value = page.querySelector("[name=csrf_token]").value;
}

async function send() {
  const [sent, count] = [new FormData(form), edits];
  // Typing into the list passes through other students, so a name counts only once it is left.
  if (document.activeElement === owner) sent.set("student", sent.get("was/student"));
  let status = 0;
  showState("saving");
  try {
    const response = await fetch(form.action, { method: "POST", body: new URLSearchParams(sent), headers: { Accept: "application/json" } });
    status = response.status;
    if (status === 400) await renewToken();
    if (!response.ok) throw new Error(response.statusText);
    const reply = await response.json();
    showMarks(reply, sent, !reply.refusal && edits === count);
    savedEdits = count;
    showState(isRefused ? "" : "allSaved");
  } catch {
    showState("failed", status === 401 ? "signedOut" : "failed");
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
  }
}

// One request at a time, so that they arrive in order.
function save() {
  exchange ??= (async () => {
    do await send();
    while (savedEdits < edits);
    exchange = null;
  })();
  return exchange;
}

form.addEventListener("input", ({ target }) => {
  if (target.closest(".question")) withdrawMark(target);
  showState("");
});
// The server stores what differs from its "was" field. That must hold for a change that is undone, too.
form.addEventListener("change", ({ target }) => {
  if (target === owner) return;
  const was = form.elements[`was/${target.name}`] ?? target.closest(".answer")?.querySelector("[name^='was/']");
  if (was) was.value = "changed";
  edits += 1;
  save();
});
owner.addEventListener("blur", () => {
  if (owner.value === form.elements["was/student"].value && !isRefused) return;
  edits += 1;
  save();
});
form.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target.type === "radio" && /^[0-9]$/.test(key)) {
    const options = [...form.elements[target.name]];
    options.forEach((option, n) => (option.checked = n === key - 1));
    options[key - 1]?.focus();
    target.dispatchEvent(new Event("change", { bubbles: true }));
  }
  if (key !== "Enter" || !target.matches(event.shiftKey ? "input, select, button" : "input, select")) return;
  event.preventDefault();
  move(target, event.shiftKey ? -1 : 1);
});

let isLeaving = false;
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await save();
  if (isRefused) return;
  isLeaving = true;
  form.submit();
});
addEventListener("beforeunload", (event) => {
  document.activeElement?.blur();
  if (!isLeaving && (savedEdits < edits || isRefused)) event.preventDefault();
});

steps()[0].focus();
