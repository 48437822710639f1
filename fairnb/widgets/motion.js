/* Moves the marks in an <svg> from where they are now to where a new scene has them. */
const BEAT = 550; /* milliseconds for a move; a late part moves in a second beat */
const NUMBER = /-?[\d.]+/g, POINT = /-?[\d.]+,-?[\d.]+/g;
const FLUID = ["x", "y", "width", "height", "rx", "d", "fill", "stroke", "stroke-width", "opacity"];

const clamp = (t) => Math.min(Math.max(t, 0), 1);
const ease = (t) => t * t * (3 - 2 * t);
const rgb = (hex) => `rgb(${hex.match(/\w\w/g).map((digits) => parseInt(digits, 16))})`;

/* The attributes of a mark that can change by degrees. */
const pose = (mark) => {
  const found = { opacity: "1" };
  for (const name of FLUID.filter((name) => mark.hasAttribute(name))) {
    found[name] = mark.getAttribute(name).replace(/^#.*/, rgb);
  }
  return found;
};

/* An attribute on its way. One whose numbers do not pair off is there at once. */
const blend = (from, to, t) => {
  const numbers = from?.match(NUMBER) ?? [];
  if (numbers.length !== to.match(NUMBER)?.length) return to;
  return to.replace(NUMBER, (end) => +(numbers.shift() * (1 - t) + end * t).toFixed(2));
};

/* The marks of a scene, each under a name that its partner in another scene shares. */
const named = (marks) => {
  const byName = new Map();
  for (const mark of marks) {
    let name = mark.dataset.part ? `${mark.dataset.part} ${mark.tagName}` : mark.source;
    while (byName.has(name)) name += "+";
    byName.set(name, mark);
  }
  return byName;
};

/* Where a mark is, unseen, in the other scene, which lacks it. A named line has shrunk to its
   start, and anything else has kept its place beside the first box of its part. */
const absent = (mark, here, there) => {
  const hidden = { ...pose(mark), opacity: "0" }, part = mark.dataset.part;
  if (!part) return hidden;
  if (hidden.d) {
    const [start] = pose(here.get(`${part} path`)).d.match(POINT);
    return { ...hidden, d: hidden.d.replace(POINT, start) };
  }
  const boxes = [here, there].map((scene) => scene.get(`${part} rect`));
  if (boxes.includes(undefined)) return hidden;
  const [near, far] = boxes.map(pose);
  const moved = (axis) => (hidden[axis] - near[axis] + Number(far[axis])).toFixed(2);
  return { ...hidden, x: moved("x"), y: moved("y") };
};

const draw = (svg, sources) => {
  svg.innerHTML = sources.join("");
  [...svg.children].forEach((mark, k) => (mark.source = sources[k]));
};

/* Draws the new scene, keeps what is leaving for now, and returns the moves to make. */
const plan = (svg, sources) => {
  const old = named([...svg.children].filter((mark) => !mark.leaving));
  draw(svg, sources);
  const fresh = named(svg.children), moves = [];
  const leave = (mark, to, late) => {
    mark.leaving = true;
    moves.push({ mark, from: pose(mark), to: { ...to, opacity: "0" }, late });
  };
  for (const [name, mark] of fresh) {
    const partner = old.get(name), to = pose(mark), late = "late" in mark.dataset;
    const from = partner ? pose(partner) : absent(mark, fresh, old);
    if (partner && partner.textContent !== mark.textContent) {
      mark.before(partner);
      leave(partner, to, late);
      from.opacity = "0";
    }
    if (FLUID.some((name) => from[name] !== to[name])) moves.push({ mark, from, to, late });
  }
  /* A mark with no partner goes back into its layer: over the mark that it came after. */
  let under = null;
  for (const [name, mark] of old) {
    if (!fresh.has(name)) {
      svg.insertBefore(mark, under ? under.nextSibling : svg.firstChild);
      leave(mark, absent(mark, old, fresh), false);
    }
    under = fresh.get(name) ?? mark;
  }
  return moves;
};

/* Items that go up while others go down keep to the left, and those others to the right, far enough
   apart to pass. Returns how far each such part swings aside. */
const lanes = (moves) => {
  const tiles = moves.filter(({ mark }) => mark.matches("rect[data-part^=item]"));
  const [up, down] = [-1, 1].map((way) => tiles.filter(({ from, to }) => way * (to.y - from.y) > 30));
  const ends = (some) => some.flatMap(({ from, to }) => [from, to]);
  const overlap = Math.max(...ends(up).map((at) => +at.x + +at.width)) - Math.min(...ends(down).map((at) => at.x));
  const aside = (some, way) => some.map(({ mark }) => [mark.dataset.part, way * (overlap / 2 + 4)]);
  return new Map(overlap > 0 ? [...aside(up, -1), ...aside(down, 1)] : []);
};

/* Sets a mark at share t of its move. Old words are gone before new ones come, so none overlap. */
const advance = ({ mark, from, to }, t, swing) => {
  const along = ease(swing ? clamp(2 * t - 0.5) : t);
  for (const name in to) {
    if (swing || from[name] !== to[name]) mark.setAttribute(name, blend(from[name], to[name], along));
  }
  if (swing) mark.setAttribute("x", +mark.getAttribute("x") + swing * ease(clamp(4 * Math.min(t, 1 - t))));
  if (mark.tagName !== "text") return;
  const faded = clamp(mark.leaving ? 2 * t : 2 * t - 1);
  mark.setAttribute("opacity", blend(from.opacity, to.opacity, faded));
};

/* A move begins from whatever is on the screen, even in mid-move, and ends on exactly its scene. */
const morph = (svg, sources, seen = svg.getClientRects().length) => {
  cancelAnimationFrame(svg.request);
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (calm || !svg.firstChild || !seen) return draw(svg, sources);
  const moves = plan(svg, sources), began = performance.now();
  const beats = moves.some((move) => move.late) ? 2 : 1;
  const swings = lanes(moves);
  const tick = () => {
    const beat = (performance.now() - began) / (swings.size ? 2 * BEAT : BEAT);
    if (beat >= beats) return draw(svg, sources);
    moves.forEach((move) => advance(move, clamp(move.late ? beat - 1 : beat), swings.get(move.mark.dataset.part)));
    svg.request = requestAnimationFrame(tick);
  };
  tick();
};
