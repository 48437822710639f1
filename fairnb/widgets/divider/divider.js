/* What the divider needs of the browser. It runs as the load handler of the divider's style. */
const root = this.closest(".fairnb-divider");
this.onload = null;
if (!root) return;
const inGrid = (element) => element.matches(".fairnb-grid input");

/* A field would run a pasted block together on one line. Send it with its line breaks marked. */
root.addEventListener("paste", (event) => {
  const field = event.target;
  const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n");
  if (!inGrid(field) || !/[\t\n]/.test(text.replace(/\n$/, ""))) return;
  event.preventDefault();
  field.value = text.slice(0, 1e6).replaceAll("\n", "\u2028");
  field.dispatchEvent(new Event("change", { bubbles: true }));
});

/* The kernel hears of an edit when the cursor leaves the field. It is unsaved from the first key. */
root.addEventListener("input", (event) => root.toggleAttribute("data-typing", inGrid(event.target)));
root.addEventListener("focusout", () => root.removeAttribute("data-typing"));

/* Leaving a field can take an error away, and move a button between the press and the release.
   So the cursor stays until the click, and leaves just before the button acts. */
root.addEventListener("mousedown", (event) => {
  const typing = root.contains(document.activeElement) && document.activeElement.type === "text";
  if (typing && event.target.closest("button, label")) event.preventDefault();
});
root.addEventListener("click", (event) => event.target.closest("button, label")?.focus(), true);
