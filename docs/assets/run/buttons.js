// Starts the calculators, and gives each "Edit and run" its script.
// The editor itself is fetched on the first click.
(() => {
  const here = document.currentScript.src;
  const element = (tag, more) => Object.assign(document.createElement(tag), more);
  // An edit is stored under the page and its example's id, or else its block's whole script.
  const page = `apsides:${location.pathname}:`, offered = new Set();
  let attempts = 0;

  // Returns what opens the script's editor under a button. `now` gives its script and its files.
  function opener(name, block, now) {
    let made;
    return async (button) => {
      button.dataset.label ??= button.textContent;
      try {
        // A browser remembers a failed import, so each attempt has its own address.
        const { Editor } = await import(new URL(`editor.js${attempts ? `?${attempts}` : ""}`, here));
        made ??= new Editor(page + name, block);
        made.open(button, ...now());
        button.textContent = button.dataset.label;
      } catch {
        attempts++;
        button.textContent = "The editor did not load. Try again";
      }
    };
  }

  function offer(row, name, open) {
    const button = row.querySelector(".edit");
    if (!button) return; // the script needs a local Python
    button.addEventListener("click", () => open(button));
    offered.add(name);
  }

  for (const example of document.querySelectorAll(".worked")) {
    const row = example.querySelector(":scope > .actions"), name = example.querySelector("h2, h3").id;
    const copy = row.querySelector("[data-clipboard-text]").dataset;
    const form = example.querySelector(".calculator");
    let calculator;
    const open = opener(name, null, () => [copy.clipboardText, calculator?.files() ?? []]);
    offer(row, name, open);
    if (!form) continue;
    import(new URL("calculator.js", here)).then(
      ({ Calculator }) => (calculator = new Calculator(form, copy.clipboardText, row, open)),
      () => (form.querySelector("[role=status]").textContent = "This did not load. Reload the page."),
    );
  }

  for (const block of document.querySelectorAll(".language-pycon:not(.worked *)")) {
    const script = block.dataset.copy;
    offer(block.nextElementSibling, script, opener(script, block, () => [script, []]));
  }

  // Edits of scripts that the book has since changed or dropped are listed under the title.
  let left = [];
  try {
    const own = Object.keys(localStorage).filter((key) => key.startsWith(page)).sort();
    left = own.map((key) => key.slice(page.length)).filter((name) => !offered.has(name));
  } catch {
    // Storage is switched off.
  }
  if (!left.length) return;
  const list = element("details", { className: "earlier" });
  list.append(element("summary", { textContent: "Your edits of scripts that have since changed" }));
  for (const name of left) {
    const lines = localStorage.getItem(page + name).split("\n");
    const telling = lines.find((x) => x.trim() && !/^(import |from |# Given)/.test(x)) ?? lines[0];
    const row = element("div", { className: "actions" });
    row.append(element("button", { type: "button", className: "md-button edit", textContent: "Open" }));
    row.append(element("code", { textContent: telling.slice(0, 60) }));
    offer(row, name, opener(name, null, () => ["", []]));
    list.append(row);
  }
  document.querySelector("article h1").after(list);
})();
