// The editor that "Edit and run" opens. It is Ace, which the build copies into ace/.

import { Output, element } from "./output.js";
import * as python from "./python.js";

const LAYOUT = `
  <div class="script"></div>
  <div class="buttons">
    <button type="button" class="md-button" data-does="run" title="Ctrl+Enter"
      aria-keyshortcuts="Control+Enter Meta+Enter">Run</button>
    <button type="button" class="md-button" data-does="stop">Stop</button>
    <button type="button" class="slight" data-does="reset">Reset</button>
    <button type="button" class="slight" data-does="choose">Add a file</button>
    <button type="button" class="slight" data-does="close">Close</button>
    <input type="file" multiple hidden>
  </div>
  <div class="files"></div>
  <div class="state">
    <span role="status"></span>
    <progress max="100" aria-label="Download" hidden></progress>
  </div>
  <div class="results" role="log" aria-label="Output" tabindex="0"></div>`;

// Tab is left alone, so that the keyboard can always leave. The rest need files that are not copied.
const UNBOUND = ["indent", "outdent", "find", "replace", "gotoline", "showSettingsMenu", "openCommandPalette"];

for (const name of ["ace.js", "mode-python.js"]) {
  if (name === "ace.js" && window.ace) continue;
  const src = new URL(`ace/${name}`, import.meta.url);
  await new Promise((onload, onerror) => document.head.append(element("script", { src, onload, onerror })));
}

// Storage may be switched off or full. Then edits last as long as the page does.
function stored(act) {
  try {
    return act(localStorage);
  } catch {
    return null;
  }
}

// Lines copied from a session lose their prompts, and what was printed becomes a comment.
function withoutPrompts(text) {
  const found = /^( *)>>>( |$)/m.exec(text), before = text.slice(0, found?.index);
  if (!found || /"""|'''/.test(before)) return text; // a docstring keeps its prompts
  const lines = text.slice(found.index).split(/\r?\n/).map((line) => {
    const typed = /^\s*(?:>>>|\.\.\.)(?: (.*))?$/.exec(line);
    return typed ? (typed[1] ?? "") : line.trim() && `# ${line.trim()}`;
  });
  return before + lines.join("\n");
}

export class Editor extends Output {
  // `block` is hidden while the editor stands in for it.
  constructor(key, block) {
    super(element("div", { className: "editor", innerHTML: LAYOUT }));
    Object.assign(this, { key, block, files: new Map() });
    this.results = this.box.querySelector(".results");
    this.picker = this.box.querySelector("[type=file]");
    this.picker.addEventListener("change", () => {
      this.take(this.picker.files);
      this.picker.value = "";
    });
    this.ace = window.ace.edit(this.box.querySelector(".script"), {
      mode: "ace/mode/python",
      theme: { cssClass: "ace-book" },
      textInputAriaLabel: "Python script",
      behavioursEnabled: false,
      showFoldWidgets: false,
      showPrintMargin: false,
      highlightActiveLine: false,
      newLineMode: "unix",
      minLines: 3,
      wrap: true,
    });
    this.ace.textInput.getElement().setAttribute("aria-label", "Python script");
    this.ace.renderer.setScrollMargin(6, 6);
    this.ace.commands.removeCommands(Object.fromEntries(UNBOUND.map((x) => [x, x])));
    this.ace.on("paste", (event) => (event.text = withoutPrompts(event.text)));
    this.ace.on("change", () => this.changed());
    this.box.addEventListener("keydown", (event) => this.pressed(event), true);
  }

  // `script` is the book's, with the values of its calculator. A reader's own edit comes first.
  async open(button, script, files) {
    const edit = this.edited ? this.ace.getValue() : stored((storage) => storage.getItem(this.key));
    this.show(false);
    Object.assign(this, { button, script, opening: true });
    (button.closest("form") ?? button.parentNode).after(this.box);
    this.show(true);
    if (this.ace.getValue() !== (edit ?? script)) this.ace.session.setValue(edit ?? script);
    Object.assign(this, { opening: false, edited: edit !== null });
    this.buttons.reset.textContent = script ? "Reset" : "Discard";
    this.take(files);
    // Half the window, so that the output has room beneath.
    this.ace.resize(true);
    this.ace.setOption("maxLines", Math.max(8, Math.floor(innerHeight / 2 / this.ace.renderer.lineHeight)));
    this.ace.resize(true);
    // The cursor starts at the givens, which are what a reader changes first.
    const givens = this.ace.getValue().split("\n").indexOf("# Given");
    this.ace.gotoLine(givens + 2 - (givens < 0), Infinity, false);
    this.ace.focus();
    this.box.scrollIntoView({ block: "nearest" });
    if (this.running || this.results.hasChildNodes()) return;
    await python.whereabouts().catch(() => {}); // a run will report it
    if (this.running) return;
    const cost =
      `The first run downloads Python (Pyodide) and NumPy, about 9 MB, from ${python.host()}. ` +
      "SciPy, Matplotlib, pandas and pyerfa follow only if the script needs them. " +
      "The script runs in your browser. ";
    const edited = this.edited ? "This is your edited copy. " : "";
    this.say(`${edited}${python.isStarted() ? "" : cost}Ctrl+Enter runs it.`);
    this.box.scrollIntoView({ block: "nearest" }); // again, now that the notice has its height
  }

  close() {
    this.stop();
    this.show(false);
    this.button.focus();
  }

  show(open) {
    this.box.hidden = !open;
    if (this.block) this.block.hidden = open;
    this.button?.setAttribute("aria-expanded", open);
  }

  run() {
    const text = this.ace.getValue();
    if (/^\s*>>>/.test(text)) this.ace.setValue(withoutPrompts(text), 1);
    this.start({ script: this.ace.getValue() }, [...this.files.values()]);
  }

  reset() {
    this.stop();
    this.ace.setValue(this.script, -1); // which Ctrl+Z undoes
    this.clear();
    if (!this.script) this.ace.focus();
    this.say(this.script ? "This is the book's script again." : "Discarded. Ctrl+Z brings it back.");
  }

  choose() {
    this.picker.click();
  }

  take(files) {
    for (const file of files) this.files.set(file.name, file);
    const rows = [...this.files.keys()].map((name) => {
      const remove = element("button", { type: "button", className: "slight" });
      remove.textContent = "Remove";
      remove.setAttribute("aria-label", `Remove ${name}`);
      remove.addEventListener("click", () => {
        this.files.delete(name);
        this.take([]);
        this.buttons.choose.focus();
      });
      const row = element("div"), quoted = element("code", { textContent: JSON.stringify(name) });
      row.append("The script can open ", quoted, ". It stays in your browser. ", remove);
      return row;
    });
    this.box.querySelector(".files").replaceChildren(...rows);
  }

  changed() {
    if (this.opening) return;
    const value = this.ace.getValue();
    this.edited = value !== this.script;
    stored((x) => (this.edited ? x.setItem(this.key, value) : x.removeItem(this.key)));
  }

  pressed(event) {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    this.run();
  }

  clear() {
    this.results.replaceChildren();
    this.ace.session.clearBreakpoints();
  }

  ended(how) {
    if (how === "finished") {
      this.say(this.results.hasChildNodes() ? "Finished." : "Finished, with no output.");
    } else if (how === "failed") {
      const report = this.results.querySelector(".error")?.textContent ?? "";
      const line = [...report.matchAll(/File "example\.py", line (\d+)/g)].at(-1)?.[1];
      this.say(`The script stopped with an error${line ? ` in line ${line}` : ""}.`);
      if (line) {
        this.ace.session.setBreakpoint(line - 1, "wrong");
        this.ace.scrollToLine(line - 1, true, false);
      }
    }
    this.results.scrollTop = how === "failed" ? this.results.scrollHeight : 0;
    // A reader who has scrolled away during the download is not pulled back.
    const { top, bottom } = this.box.getBoundingClientRect();
    if (top < innerHeight && bottom > 0) this.results.scrollIntoView({ block: "nearest" });
  }
}
