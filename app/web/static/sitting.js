// Saves answers as they are typed, sends them again until the server confirms them, and shows the time.
import { ServerClock, durationText } from "./clock.js";
import { SavedAnswer } from "./saved-answer.js";

const TYPING_PAUSE_MS = 600;
const LONGEST_WAIT_MS = 3000;
const TIMEOUT_MS = 8000;
const QUIET_MS = 60_000;
const LAST_MOMENTS_MS = 10_000;
const WARNING_MS = 5 * 60_000;
const DAY_MS = 24 * 3600_000;

const form = document.querySelector("form.sitting");
const words = JSON.parse(form.dataset.words);
const [clockLabel, overall, warning] = [".clock", ".overall", ".warning"].map((name) => form.querySelector(name));
const answers = [...form.querySelectorAll("fieldset.answer")].map((root) => new SavedAnswer(root, form.dataset.store, words));
const clock = new ServerClock(Number(form.elements.made_at.value));
let dueAt = Number(form.dataset.due); // null once it is handed in
let exchange = null;
let trouble = null;
let timer = null;
let waitingSince = null;
let lastContact = performance.now();
let pressed = null;

const unsent = () => answers.filter((answer) => answer.unsent);

async function ask(options) {
  const headers = { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": form.elements.csrf_token.value };
  const response = await fetch(form.dataset.answers, { ...options, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
  const reply = await response.json();
  if (!("now" in reply)) throw Object.assign(new Error(), { status: response.status });
  clock.set(reply.now);
  dueAt = reply.due_at;
  return reply;
}

async function send() {
  const sending = unsent();
  const edits = sending.map((answer) => answer.unsent);
  const body = JSON.stringify(edits);
  // With keepalive it is still sent when the tab closes, but browsers allow that only for small bodies.
  const reply = await ask({ method: "POST", body, keepalive: body.length < 10_000 });
  reply.answers?.forEach((stored, n) => sending[n].settle(edits[n], stored, clock.now));
}

async function catchUp() {
  const reply = await ask({ method: "GET" });
  for (const input of document.querySelectorAll("[name=csrf_token]")) input.value = reply.token;
  for (const stored of reply.answers) {
    const answer = answers.find(({ task, question }) => task === stored.task && question === stored.question);
    if (answer?.unsent?.typed_at === stored.typed_at) answer.settle(answer.unsent, { ...stored, status: "saved" });
    else answer?.adopt(stored);
  }
}

async function talk() {
  try {
    if (trouble || !unsent().length || dueAt === null) await catchUp();
    if (unsent().length && dueAt !== null) await send();
    trouble = null;
  } catch (error) {
    trouble = [401, 403, 404].includes(error.status) ? "signedOut" : "retrying";
  }
  lastContact = performance.now();
}

// One exchange at a time, so that this tab's edits arrive in order.
function sync() {
  clearTimeout(timer);
  timer = waitingSince = null;
  exchange ??= talk().then(() => {
    exchange = null;
    afterExchange();
  });
}

function afterExchange() {
  const isPending = unsent().length > 0;
  showState();
  if (dueAt === null && !isPending) return location.reload();
  if (dueAt === null || trouble) {
    pressed = null;
    // At odd times, so that a whole hall does not come back at once.
    timer ??= setTimeout(sync, LONGEST_WAIT_MS * (0.5 + Math.random()));
  } else if (isPending) {
    if (timer === null || pressed) sync();
  } else if (pressed) {
    form.requestSubmit(pressed);
  }
}

function showState() {
  const pending = unsent();
  const hasFailed = pending.length > 0 && (trouble !== null || dueAt === null);
  for (const answer of pending) answer.show(hasFailed ? "failed" : "saving");
  const state = hasFailed ? (trouble ?? "failed") : pending.length ? "saving" : "allSaved";
  if (overall.textContent !== words[state]) overall.textContent = words[state];
  overall.dataset.state = hasFailed ? "failed" : state;
  if (dueAt === null && hasFailed) warning.textContent = words.ended;
  else if (warning.textContent === words.ended) warning.textContent = "";
}

function tick() {
  const left = dueAt === null ? 0 : dueAt - clock.now;
  if (left < DAY_MS) clockLabel.textContent = `${words.left}: ${durationText(left)}`;
  const isSoon = left > 0 && left <= WARNING_MS;
  clockLabel.classList.toggle("soon", left <= WARNING_MS);
  if (isSoon && left > WARNING_MS - LAST_MOMENTS_MS) warning.textContent ||= words.soon;
  else if (warning.textContent === words.soon) warning.textContent = "";
  const silence = performance.now() - lastContact;
  if (timer === null && silence > (left <= 0 ? LONGEST_WAIT_MS : QUIET_MS)) sync();
}

form.addEventListener("input", ({ target }) => {
  answers.find(({ root }) => root.contains(target))?.edited(clock.now);
  showState();
  waitingSince ??= performance.now();
  const isUrgent = dueAt - clock.now < LAST_MOMENTS_MS || performance.now() - waitingSince > LONGEST_WAIT_MS;
  clearTimeout(timer);
  timer = setTimeout(sync, isUrgent ? 0 : TYPING_PAUSE_MS);
});

// A button waits for what is unsent. Enter only saves.
form.addEventListener("submit", (event) => {
  const isSave = !event.submitter?.name;
  if (!isSave && !unsent().length) return void (pressed = null);
  event.preventDefault();
  pressed = isSave ? null : event.submitter;
  sync();
});

document.addEventListener("visibilitychange", () => (unsent().length || !document.hidden) && sync());
addEventListener("online", sync);
addEventListener("beforeunload", (event) => {
  if (!unsent().length) return;
  sync();
  event.preventDefault();
});

form.classList.add("scripted");
for (const answer of answers) answer.restore();
showState();
if (unsent().length) sync();
tick();
setInterval(tick, 500);
