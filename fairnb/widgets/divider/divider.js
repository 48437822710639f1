/* What the divider needs of the browser. It runs as the load handler of the divider's style. */
const root = this.closest(".fairnb-divider");
if (!root || root.wired) return;
root.wired = true; /* Starting again loads the style again. */
const inGrid = (element) => element.matches(".fairnb-grid input");

/* A field would run a pasted block together on one line. Send it with the end of each line marked.
   One line is a block if it has a tab, or two of a file's separators. */
root.addEventListener("paste", (event) => {
  const field = event.target;
  const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n$/, "");
  if (!inGrid(field) || !/[\t\n]|[,;].*[,;]/.test(text)) return;
  event.preventDefault();
  field.value = `${text.slice(0, 1e6)}\n`.replaceAll("\n", "\u2028");
  field.dispatchEvent(new Event("change", { bubbles: true }));
});

/* As in a spreadsheet, typing replaces what a cell holds, and Enter moves down. */
root.addEventListener("focusin", ({ target }) => inGrid(target) && target.select());
root.addEventListener("keydown", ({ target, key, isComposing }) => {
  if (key !== "Enter" || isComposing || !inGrid(target)) return;
  const below = target.title.replace(/\d+/, (row) => +row + 1);
  target.blur();
  (root.querySelector(`input[title="${below}"]`) ?? target).focus();
}, true);

/* The kernel hears of an edit when the cursor leaves the field. It is unsaved from the first key. */
root.addEventListener("input", (event) => root.toggleAttribute("data-typing", inGrid(event.target)));
root.addEventListener("focusout", () => root.removeAttribute("data-typing"));

/* Leaving a field can take an error away, and move a button between the press and the release.
   So the cursor stays until the click, and leaves just before the button acts. */
root.addEventListener("mousedown", (event) => {
  const typing = root.contains(document.activeElement) && document.activeElement.type === "text";
  if (typing && event.target.closest("button, label")) event.preventDefault();
});
root.addEventListener("click", (event) => {
  event.target.closest("button, label")?.focus();
  /* A double click must not answer the question that its first click raises. */
  if (event.detail > 1 && event.target.matches(".fairnb-again")) event.stopPropagation();
}, true);
