// Runs a worked example's own script with the values in its fields. The build makes the form.

import { Output, element } from "./output.js";
import * as python from "./python.js";
import { Refusal, SHORT, literal } from "./values.js";

// In an address, a given's name has this before it, since the search has taken `q` and `h`.
const SET = "set.";

class Field {
  constructor(plan, row, script) {
    Object.assign(this, plan, { row, source: script.slice(plan.start, plan.end) });
    this.input = row.querySelector("input, textarea");
    this.message = row.querySelector(".message");
    const flag = this.input.defaultChecked ? "True" : "False";
    this.original = this.kind === "flag" ? flag : this.input.defaultValue;
  }

  get text() {
    if (this.kind === "flag") return this.input.checked ? "True" : "False";
    return this.kind === "file" ? (this.input.files[0]?.name ?? "") : this.input.value;
  }

  set text(text) {
    if (this.kind === "flag") this.input.checked = text.trim() === "True";
    else this.input.value = text;
  }

  // A value that is left alone keeps the book's own expression, and so all its digits.
  code(text = this.text) {
    return text === this.original ? this.source : literal(text, this);
  }

  fault(text) {
    try {
      this.code(text);
      return "";
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  note(words, wrong = false) {
    this.message.textContent = words;
    this.input.setAttribute("aria-invalid", wrong);
  }

  check() {
    const fault = this.fault();
    if (fault) this.note(fault, true);
    return !fault;
  }
}

export class Calculator extends Output {
  // `row` has the buttons that copy and download, and `edit` opens the editor under a button.
  constructor(form, script, row, edit) {
    super(form);
    Object.assign(this, { script, edit, plan: JSON.parse(form.dataset.plan) });
    this.id = form.closest(".worked").querySelector("h2, h3").id;
    this.name = this.id.replace(/^example-/, "");
    this.answer = this.results = form.querySelector(".answer");
    this.steps = form.querySelector(".steps");
    this.copy = row.querySelector("[data-clipboard-text]");
    this.download = row.querySelector("[download]");
    this.published = this.download.href;
    this.download.download = this.published.split("/").at(-1);
    const rows = form.querySelectorAll(".field");
    this.fields = this.plan.fields.map((x, i) => new Field(x, rows[i], script));

    for (const field of this.fields) {
      field.input.addEventListener("input", () => this.changed(field));
      // Only on the way to another field: a message would move a button from under its click.
      field.input.addEventListener("blur", ({ relatedTarget }) => {
        if (relatedTarget?.matches("input, textarea")) field.check();
      });
    }
    form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.run();
    });
    form.addEventListener("focusin", () => this.invite());
    for (const each of [this.copy, this.download]) {
      each.addEventListener("click", (event) => {
        if (this.sound()) return;
        event.preventDefault();
        event.stopPropagation();
      });
    }
    this.readAddress();
    this.carry();
    this.invite();
  }

  // Until Python has started, each calculator says what a run will fetch, and from where.
  async invite() {
    const found = await python.whereabouts().catch(() => {}); // a run will report it
    if (this.box.hasAttribute("data-running")) return;
    const first = `The first run downloads Python, 9 MB${found ? `, from ${found.host}` : ""}.`;
    this.say(python.isStarted() ? "" : first);
  }

  // The address only fills in fields, and only with what could have been typed in them.
  readAddress() {
    const asked = new URLSearchParams(location.search);
    if (asked.get("example") !== this.name) return;
    for (const field of this.fields) {
      const text = asked.get(SET + field.name);
      if (text === null) continue;
      if (field.kind in SHORT && !field.fault(text)) field.text = text;
      else field.note("The link's value for this was refused, so this is the book's.");
    }
  }

  address() {
    const address = new URL(`#${this.id}`, location.origin + location.pathname);
    address.searchParams.set("example", this.name);
    for (const field of this.fields) {
      if (field.kind in SHORT) address.searchParams.set(SET + field.name, field.text.trim());
    }
    return address.href;
  }

  // The script in three parts: the imports and givens, the answer, and the steps.
  parts() {
    const [answer, steps] = this.plan.cuts;
    let head = this.script.slice(0, answer);
    for (const field of [...this.fields].reverse()) {
      head = head.slice(0, field.start) + field.code() + head.slice(field.end);
    }
    return [head, this.script.slice(answer, steps), this.script.slice(steps)];
  }

  files() {
    return this.fields.flatMap((field) => [...(field.input.files ?? [])]);
  }

  // Puts the reader's values in what is copied, downloaded and edited.
  carry() {
    if (this.fields.some((field) => field.fault())) return;
    const script = this.parts().join("");
    this.copy.dataset.clipboardText = script;
    const own = `data:text/x-python;charset=utf-8,${encodeURIComponent(script)}`;
    this.download.href = script === this.script ? this.published : own;
  }

  changed(field) {
    field.note("");
    this.carry();
    if (!this.running && this.answer.hasChildNodes()) this.outdated();
  }

  outdated() {
    this.box.classList.add("outdated");
    this.say("The values have changed. Press Enter or Run.");
  }

  // Whether every field can be read. If not, the first that cannot takes the cursor.
  sound() {
    const wrong = this.fields.filter((field) => !field.check());
    wrong[0]?.input.focus();
    return !wrong.length;
  }

  run() {
    if (!this.sound()) return;
    const { givens, limits } = this.plan, parts = this.parts();
    if (this.running && this.asked === parts[0]) return;
    this.asked = parts[0];
    history.replaceState(history.state, "", this.address());
    this.start({ parts, givens, limits }, this.files());
  }

  reset() {
    this.stop();
    this.box.reset();
    this.clear();
    this.carry();
    this.box.removeAttribute("data-running");
    this.invite();
    if (new URLSearchParams(location.search).get("example") === this.name) {
      history.replaceState(history.state, "", `${location.pathname}#${this.id}`);
    }
  }

  async link(button) {
    if (!this.sound()) return;
    history.replaceState(history.state, "", this.address());
    const left = this.fields.some((x) => !(x.kind in SHORT) && x.text !== x.original);
    const but = left ? " It does not carry your text or your file." : "";
    try {
      await navigator.clipboard.writeText(this.address());
      this.say(`A link to these values is copied.${but}`);
    } catch {
      this.say(`Copy the address of this page: it now holds these values.${but}`);
    }
    button.addEventListener("blur", () => this.invite(), { once: true });
  }

  // A date with no time is the reader's own day. One with a time is in UTC.
  now(button) {
    const field = this.fields.find((x) => x.row.contains(button));
    const now = new Date(), local = new Date(now - now.getTimezoneOffset() * 60_000);
    const moment = now.toISOString().slice(0, 16).replace("T", " ");
    field.text = /[:.]/.test(field.original) ? moment : local.toISOString().slice(0, 10);
    this.changed(field);
  }

  clear() {
    this.answer.replaceChildren();
    this.steps.replaceChildren();
    this.results = this.answer;
    this.remarks = [];
    this.box.classList.remove("outdated");
    for (const field of this.fields) if (!field.fault()) field.note("");
  }

  heard(message) {
    const { kind, text } = message;
    if (kind === "caution") {
      const [name, words] = JSON.parse(text), field = this.fields.find((x) => x.name === name);
      field?.note(words);
      this.remarks.push(["caution", field ? `${name} is outside this example's range.` : words]);
    } else if (kind === "warning") {
      this.remarks.push(["caution", text]);
    } else if (kind === "error") {
      // Once it has stopped, its own words say more than a caution would.
      this.remarks = this.results === this.answer ? [] : this.remarks;
      const where = this.results === this.answer ? "" : "The steps by hand stopped. ";
      this.remarks.push(["stop", where + text]);
    } else if (kind === "steps") {
      this.results = this.steps;
    } else {
      super.heard(message);
    }
  }

  ended(how) {
    for (const [words, className] of new Map(this.remarks.map(([kind, words]) => [words, kind]))) {
      const textContent = className === "caution" ? `Caution: ${words}` : words;
      this.answer.append(element("p", { className, textContent }));
    }
    if (this.steps.hasChildNodes()) this.steps.prepend(element("p", { textContent: "The steps" }));
    if (how !== "finished" && how !== "failed") return;
    const head = this.fields.some((field) => field.fault()) ? "" : this.parts()[0];
    if (head !== this.asked) this.outdated();
    else if (!this.script.startsWith(head)) this.say("The text further down keeps the book's values.");
    // A reader who has scrolled away during the download is not pulled back.
    const { top, bottom } = this.box.getBoundingClientRect();
    if (top < innerHeight && bottom > 0) this.answer.scrollIntoView({ block: "nearest" });
  }
}
