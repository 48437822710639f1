/* Builds a player from its reel. It runs after motion.js, as the load handler of the last child. */
const root = this.parentElement, reel = JSON.parse(root.dataset.reel);
const { scenes } = reel, last = scenes.length - 1;
this.onload = null;
root.innerHTML = `<div class="fairnb-controls">
    <button type="button">Play</button> <button type="button">◀ Back</button>
    <button type="button">Step ▶</button> <input type="range" value="0" aria-label="scene">
    <button type="button">Full screen</button></div>
  <div class="fairnb-head"><b class="fairnb-title"></b><div class="fairnb-tabs" role="tablist"></div></div>
  <div class="fairnb-words"><div><div class="fairnb-sentence"></div><div class="fairnb-sign"></div></div></div>
  <div class="fairnb-screen" role="img">
    <div class="fairnb-whole">${reel.whole}</div>
    <div class="fairnb-panels">${reel.panels.join("")}</div></div>
  <div class="fairnb-key"></div>
  <div class="fairnb-spoken" aria-live="polite" aria-atomic="true"></div>`;
const part = (name) => root.querySelector(`.fairnb-${name}`);
const [play, back, step, slider, enlarge] = part("controls").children;
root.append(this);
root.tabIndex = 0;
/* Notebook 7 would take the arrow keys before they arrive. Shift+Enter and the like stay Jupyter's. */
const claim = ({ shiftKey, altKey, ctrlKey, metaKey }) =>
  root.toggleAttribute("data-lm-suppress-shortcuts", !(shiftKey || altKey || ctrlKey || metaKey));
root.onkeyup = root.onpointerdown = claim;
claim({});
slider.max = last;
/* An unseen copy of the longest words holds their room open, so that the picture never jumps. */
const length = (scene) => (scene.sentence + scene.sign).length;
const longest = scenes.reduce((a, b) => (length(b) > length(a) ? b : a));
part("words").dataset.room = `${longest.sentence.replace(/&.*?;|<.*?>/g, "i")}\n${longest.sign}`;
/* The page remembers where each story was left, for when its cell is run again. */
const places = (window.fairnbPlaces ??= new Map());

let timer = null;
const rounds = scenes.map((scene) => scene.title.replace(`, ${scene.stage}`, ""));
const show = (k) => {
  slider.value = k;
  places.set(root.dataset.reel, slider.value);
  const scene = scenes[slider.value], sources = scene.marks.map((place) => reel.marks[place]);
  root.querySelectorAll("svg").forEach((svg) => morph(svg, sources));
  part("screen").setAttribute("aria-label", scene.alt);
  slider.setAttribute("aria-valuetext", scene.title);
  for (const tab of part("tabs").children) tab.setAttribute("aria-selected", tab.textContent === scene.stage);
  part("title").textContent = rounds[slider.value];
  part("sentence").innerHTML = scene.sentence;
  for (const name of ["sign", "key"]) part(name).textContent = scene[name];
  return scene;
};
const move = (by, playing) => {
  const scene = show(slider.valueAsNumber + by);
  part("spoken").textContent = part("sentence").textContent;
  clearTimeout(timer);
  const onward = playing && slider.valueAsNumber < last && root.isConnected;
  timer = onward ? setTimeout(move, scene.pause, 1, true) : null;
  play.textContent = onward ? "Pause" : "Play";
};
slider.oninput = () => move(0);
back.onclick = () => move(-1);
step.onclick = () => move(1);
play.onclick = () => move(slider.valueAsNumber === last ? -last : 0, !timer);
root.onkeydown = (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1, Home: -last, End: last }[event.key];
  if (!claim(event) || !by) return;
  event.preventDefault();
  event.stopPropagation();
  move(by);
  if (event.target.role === "tab") root.querySelector("[aria-selected=true]")?.focus();
};

/* A tab goes to its stage in this round, or else in the next round that has it, or the last. */
const stages = scenes.map((scene) => scene.stage);
const opening = (k) => rounds.indexOf(rounds[k]);
for (const stage of new Set([...reel.tabs, ...stages].filter((stage) => stage && stages.includes(stage)))) {
  const tab = part("tabs").appendChild(document.createElement("button"));
  Object.assign(tab, { type: "button", role: "tab", textContent: stage });
  tab.onclick = () => {
    const here = slider.valueAsNumber;
    move(stages.indexOf(stage, opening(Math.min(here, stages.lastIndexOf(stage)))) - here);
  };
}

if (!document.fullscreenEnabled) enlarge.remove();
enlarge.onclick = () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
root.onfullscreenchange = () => {
  enlarge.textContent = document.fullscreenElement ? "Close" : "Full screen";
  root.focus({ preventScroll: true });
};
show(places.get(root.dataset.reel) ?? 0);
