// Small aids on the staff's pages: progress bars, printing, a guess at the time zone, and guards.
const POLL_MS = 1000;

async function follow(job) {
  try {
    const response = await fetch(job.dataset.job, { headers: { Accept: "application/json" } });
    // A job that is gone has been replaced by a newer one.
    const status = response.status === 404 ? { state: "done" } : await response.json();
    if (status.state === "done" || status.state === "failed") {
      if ("reload" in job.dataset) location.replace(location.pathname + location.search);
      else job.hidden = status.state === "done";
      return;
    }
    if (response.ok) job.querySelector("progress").value = status.done;
  } catch {
    // The server may be back at the next try.
  }
  setTimeout(follow, POLL_MS, job);
}

for (const job of document.querySelectorAll("[data-job]")) setTimeout(follow, POLL_MS / 2, job);

document.querySelector("[data-print]")?.addEventListener("click", () => print());

const zones = document.querySelector("[data-local-zone]");
const local = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && [...zones.options].some(({ value }) => value === local)) zones.value = local;

// A double click must not do a thing twice, and leaving must not lose what was typed.
const REPEAT_MS = 10_000;
let sentAt = -Infinity;
let edited = null;
document.addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (performance.now() - sentAt < REPEAT_MS) return event.preventDefault();
  sentAt = performance.now();
  if (event.target === edited) edited = null;
});
document.addEventListener("input", ({ target }) => (edited = target.closest("form[data-guarded]") ?? edited));
addEventListener("pageshow", () => (sentAt = -Infinity));
addEventListener("beforeunload", (event) => {
  if (!edited) return;
  sentAt = -Infinity;
  event.preventDefault();
});
