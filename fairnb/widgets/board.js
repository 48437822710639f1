/* Lets the reader move the things in a board's picture: see board.py. It runs after motion.js, as
   the load handler of the board's style, and outlives the views, which Python replaces whole. */
const root = this.closest(".fairnb-board");
this.onload = null;
if (!root) return;
const all = (selector) => [...root.querySelectorAll(selector)];
const visible = (selector) => all(selector).find((button) => button.offsetParent);
const thing = (name) => visible(`[data-name="${name}"]`);
const say = (words) => (all(".fairnb-said")[0].textContent = words);

let view, pictures = [], sources; /* Python's last answer, its <svg>s and its marks */
let held, focused; /* the name of the thing that is picked up; the last button that had the focus */
let press, carried, timer; /* where a drag began; the part that it has displaced, and how far */
let width; /* of the board, once it has been laid out */
let made = ""; /* the move that awaits an answer */

/* Picks a thing up, which shows where it may go. With no name, it puts everything down. */
const hold = (name) => {
  held = name;
  for (const button of all(".fairnb-frame [data-name]")) {
    button.classList.toggle("fairnb-held", button.dataset.name === name);
    button.ariaPressed &&= button.dataset.name === name;
  }
};

/* Keeps the carried marks on top and under the pointer, even while the picture is being redrawn. */
const follow = () => {
  if (!carried) return;
  for (const mark of all(`[data-part="${carried.part}"]`)) {
    mark.style.translate = `${carried.x}px ${carried.y}px`;
    mark.parentNode.append(mark);
  }
  requestAnimationFrame(follow);
};

/* Glides to Python's last answer, from wherever a drag has left things. */
const settle = () => {
  clearTimeout(timer);
  if (carried && !press?.dragging) {
    for (const mark of all(`[data-part="${carried.part}"]`)) {
      for (const axis of "xy") mark.setAttribute(axis, +mark.getAttribute(axis) + carried[axis]);
      mark.style.translate = "";
    }
    carried = null;
  }
  /* The whole, or else the panels of board.css's narrow screen. To ask which is seen would be slow. */
  const shown = width > 560 ? pictures.slice(0, 1) : pictures.slice(1);
  for (const svg of shown) morph(svg, sources, true);
};

/* Takes in a new view. Its marks are the goal, and the marks that were on the screen the start. */
const receive = () => {
  const [fresh] = all(".fairnb-play"), before = pictures;
  if (!fresh || fresh === view) return;
  view = fresh;
  pictures = all(".fairnb-frame svg");
  for (const { dataset } of all("[data-carried]")) {
    view.querySelector(`rect[data-part="${dataset.carried}"]`).classList.add("fairnb-loose");
  }
  sources = [...pictures[0].children].map((mark) => mark.outerHTML);
  before.forEach((svg, k) => pictures[k].replaceChildren(...svg.children));
  settle();
  hold(held);
  if (before.length) say(`${made} ${view.dataset.said}`);
  made = "";
  if (focused?.isConnected === false && document.activeElement === document.body) {
    (thing(focused.name) ?? visible("[data-carried]") ?? visible(".fairnb-tools button")).focus({ preventScroll: true });
  }
};

/* The thing that a button stands for, or that it is a place for. */
const owner = (button) => button.parentNode.querySelector("[data-carried]") ?? button;

const send = (button) => {
  const [wire] = all(".fairnb-wire input");
  owner(button).focus({ preventScroll: true });
  hold();
  made = `${button.ariaLabel ?? button.textContent}.`;
  wire.value += ` ${button.dataset.move}`;
  wire.dispatchEvent(new Event("input", { bubbles: true }));
  /* All waits where it is, which leaves the page free for the answer, but not for a silent kernel. */
  for (const svg of pictures) cancelAnimationFrame(svg.request);
  clearTimeout(timer);
  timer = setTimeout(settle, 1000);
};

root.addEventListener("focusin", ({ target }) => {
  focused = target.closest(".fairnb-play button");
  if (focused) focused.name = owner(focused).dataset.name;
});
root.addEventListener("click", ({ target }) => {
  const button = target.closest(".fairnb-play button");
  if (button?.dataset.move) send(button);
  else if (target !== root) hold(button?.dataset.name === held ? null : button?.dataset.name);
});
root.addEventListener("keydown", (event) => {
  const { key, target } = event;
  /* A field keeps all keys to itself. Those that run the cell or save go on, from a button. */
  if (target.type === "text" && (key === "Enter" ? event.shiftKey : key === "s" && (event.ctrlKey || event.metaKey))) {
    event.preventDefault();
    const button = visible(".fairnb-tools button");
    button.focus({ preventScroll: true });
    button.dispatchEvent(new KeyboardEvent("keydown", event));
    if (key === "s") target.focus();
  }
  if (key !== "Escape" || !held) return;
  owner(target).focus();
  press = null;
  hold();
  settle();
}, true);

root.addEventListener("pointerdown", (event) => {
  const { target, clientX: x, clientY: y } = event;
  if (!event.isPrimary || event.button || !target.matches("[data-carried]:not(:last-child)")) return;
  press = { ...target.dataset, x, y, scale: target.closest(".fairnb-frame").firstChild.getScreenCTM().a };
});
root.addEventListener("pointermove", (event) => {
  if (!press || !event.isPrimary || !event.buttons) return;
  const x = event.clientX - press.x, y = event.clientY - press.y;
  if (!press.dragging) {
    if (Math.hypot(x, y) < 6) return;
    if (carried) settle();
    press.dragging = true;
    root.setPointerCapture(event.pointerId);
    hold(press.name);
    requestAnimationFrame(follow);
  }
  carried = { part: press.carried, x: x / press.scale, y: y / press.scale };
});
const release = ({ type, isPrimary, clientX, clientY }) => {
  if (!isPrimary) return;
  const dragged = press?.dragging, under = document.elementFromPoint(clientX, clientY);
  press = null;
  if (!dragged) return;
  const legal = type === "pointerup" && under?.parentNode === thing(held)?.parentNode;
  if (legal && under.dataset.move) {
    send(under);
  } else {
    if (!legal) hold(); /* A drag that ends where it began was meant as a click. */
    settle();
  }
};
root.addEventListener("pointerup", release);
root.addEventListener("pointercancel", release);

new MutationObserver(receive).observe(root, { childList: true, subtree: true });
receive();
new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width === width) return;
  width = contentRect.width;
  settle();
}).observe(root);
