// Shows a worked solution one step at a time. Without this script, all of it shows.
const parts = [...document.querySelectorAll(".working > h2, .working > h3, .working > h4, .working > .item")];
const controls = document.querySelector(".stepper");
let shown = 0;

function showUpTo(count) {
  shown = count;
  parts.forEach((part, number) => (part.hidden = number >= shown));
  controls.hidden = shown >= parts.length;
}

function showNext() {
  const next = parts.findIndex((part, number) => number >= shown && part.matches(".item:not(.is-text)"));
  showUpTo(next < 0 ? parts.length : next + 1);
}

controls.querySelector(".next").addEventListener("click", () => {
  showNext();
  parts[shown - 1].scrollIntoView({ block: "center" });
});
controls.querySelector(".all").addEventListener("click", () => showUpTo(parts.length));
showUpTo(0);
