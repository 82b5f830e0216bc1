// One question's fields, and the edit of them that the server has not confirmed yet.
// That edit is also kept in the browser's storage, so it outlives a reload or a crash.
import { withdrawMark } from "./marks.js";

// Half a character would make the server refuse the other answers that travel with it.
const wellFormed = (text) => new TextDecoder().decode(new TextEncoder().encode(text));

export class SavedAnswer {
  constructor(root, store, words) {
    this.root = root;
    this.words = words;
    this.task = Number(root.dataset.task);
    this.question = root.dataset.question;
    this.storageKey = `unsent:${store}:${this.task}/${this.question}`;
    this.inputs = [...root.querySelectorAll(".question [name]")];
    this.typedAt = Number(root.dataset.typedAt);
    this.unsent = null;
  }

  nameOf(input) {
    return input.name.slice(`${this.task}/`.length);
  }

  get fields() {
    const filled = this.inputs.filter((input) => input.type !== "radio" || input.checked);
    return Object.fromEntries(filled.map((input) => [this.nameOf(input), wellFormed(input.value)]));
  }

  set fields(fields) {
    for (const input of this.inputs) {
      const value = fields[this.nameOf(input)] ?? "";
      if (input.type === "radio") input.checked = input.value === value;
      else if (input.value !== value) input.value = value;
    }
    withdrawMark(this.inputs[0]);
    this.inputs[0].dispatchEvent(new Event("change", { bubbles: true }));
  }

  edited(now) {
    this.stamp(Math.max(now, this.typedAt + 1, (this.unsent?.typed_at ?? 0) + 1));
    withdrawMark(this.inputs[0]);
  }

  stamp(time) {
    this.forget();
    this.unsent = { task: this.task, question: this.question, fields: this.fields, typed_at: time };
    this.stored((storage) => storage.setItem(this.storageKey, JSON.stringify(this.unsent)));
    this.show("saving");
  }

  // What was typed here earlier and never arrived, unless something newer has arrived since.
  restore() {
    this.unsent = this.stored((storage) => JSON.parse(storage.getItem(this.storageKey)));
    if (!this.unsent) return;
    if (this.unsent.typed_at <= this.typedAt || this.root.disabled) return this.forget();
    this.fields = this.unsent.fields;
    this.show("saving");
  }

  // Another tab may have put its own unsent edit there.
  forget() {
    const own = JSON.stringify(this.unsent);
    this.stored((storage) => storage.getItem(this.storageKey) === own && storage.removeItem(this.storageKey));
    this.unsent = null;
  }

  // The reply to an edit that was sent.
  settle(sent, reply, now) {
    this.typedAt = Math.max(this.typedAt, reply.typed_at);
    if (reply.status === "ahead") return this.stamp(Math.max(now, this.typedAt + 1));
    if (this.unsent !== sent) return;
    this.forget();
    if (reply.status === "superseded") this.fields = reply.fields;
    this.showReading(reply);
    this.show(reply.status === "saved" ? "saved" : "replaced");
  }

  // What the server holds, which another window may have typed.
  adopt(stored) {
    if (this.unsent || stored.typed_at <= this.typedAt || this.root.disabled) return;
    this.typedAt = stored.typed_at;
    this.fields = stored.fields;
    this.showReading(stored);
    this.show("saved");
  }

  showReading({ html, is_readable }) {
    const reading = this.root.querySelector(".reading");
    if (!reading) return;
    reading.innerHTML = html;
    reading.classList.toggle("unreadable", !is_readable);
  }

  show(state) {
    const label = this.root.querySelector(".saved-state");
    label.textContent = this.words[state];
    label.dataset.state = state;
  }

  stored(use) {
    try {
      return use(localStorage);
    } catch {
      return null; // Without storage, saving still works while the page is open.
    }
  }
}
