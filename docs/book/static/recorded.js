// Switch between the views and verdicts that Python recorded. Nothing is worked out here.
(() => {
  const MISSING = "This part of the book could not be loaded. Is the folder _recorded beside it?";

  // A page that was opened from a file may load scripts, but may not fetch.
  const loaded = new Map();
  const load = (src) => {
    if (!loaded.has(src)) {
      const script = Object.assign(document.createElement("script"), { src });
      const arrival = new Promise((resolve, reject) => {
        script.onload = () => resolve(script.recorded);
        script.onerror = () => (loaded.delete(src), reject(new Error(MISSING)));
      });
      loaded.set(src, arrival.finally(() => script.remove()));
      document.head.append(script);
    }
    return loaded.get(src);
  };

  function widget(root) {
    const [stage, remark, spoken] = root.children;
    let state = 0;
    let queue = Promise.resolve();
    let waiting = 0;

    // Make `old` like `fresh`. Controls stay the same elements, and so keep the focus.
    function update(old, fresh, news) {
      if (old.nodeName !== fresh.nodeName || old.className !== fresh.className) {
        return old.replaceWith(fresh);
      }
      if (old.nodeType === Node.TEXT_NODE) return void (old.data = fresh.data);
      if (old.matches(".view")) {
        fresh.source = fresh.innerHTML;
        if (fresh.source === (old.source ?? old.innerHTML)) return;
        news.push(fresh);
        return old.replaceWith(fresh);
      }
      old.ariaValueText = fresh.ariaValueText;
      if (old.matches("select") && waiting === 1) old.value = fresh.value;
      if (old.matches("select, input")) return;
      const parts = [...fresh.childNodes];
      if (parts.length !== old.childNodes.length) return old.replaceChildren(...parts);
      [...old.childNodes].forEach((part, k) => update(part, parts[k], news));
    }

    // Show the state that an action leads to. One made on a view that has gone may lead nowhere.
    async function follow(action) {
      remark.textContent = "";
      const states = await load(root.dataset.index);
      const next = states[state][1][action] ?? state;
      const fresh = document.createRange().createContextualFragment(await load(states[next][0])).firstChild;
      // With its pictures ready, a view replaces the last one without a flicker.
      const pictures = [...fresh.querySelectorAll("img:not(details img)")];
      pictures.forEach((picture) => (picture.loading = "eager"));
      await Promise.allSettled(pictures.map((picture) => picture.decode()));
      const news = [];
      update(stage.firstChild, fresh, news);
      state = next;
      // A board speaks for itself.
      if (!stage.matches(".fairnb-board")) spoken.textContent = news.map(summary).join(" ");
      root.dispatchEvent(new Event("recorded-view", { bubbles: true }));
    }

    // One action at a time, in the order in which they came.
    function act(action) {
      root.ariaBusy = ++waiting > 0;
      queue = queue
        .then(() => follow(action))
        .catch((error) => (remark.textContent = error.message))
        .finally(() => (root.ariaBusy = --waiting > 0));
    }

    // The index comes as the widget nears the screen. If it is missing, the first action says so.
    const prepare = ([{ isIntersecting }]) =>
      isIntersecting && load(root.dataset.index).catch(() => {});
    new IntersectionObserver(prepare, { rootMargin: "50%" }).observe(root);

    stage.addEventListener("input", ({ target }) => {
      const number = target.dataset.control;
      if (number) act(`${number}=${target.selectedIndex ?? target.value}`);
      if (target.matches(".fairnb-wire *")) act(target.value.split(" ").pop());
    });
    stage.addEventListener("click", ({ target }) => {
      if (target.matches("button[data-control]")) act(target.dataset.control);
    });
  }

  // What a screen reader hears of a new view: its words apart from tables, and its picture.
  function summary(view) {
    const copy = view.cloneNode(true);
    copy.querySelectorAll("table, details, style, a").forEach((part) => part.remove());
    for (const picture of copy.querySelectorAll("img, [role=img]")) {
      picture.replaceWith(` ${picture.alt ?? picture.ariaLabel} `);
    }
    copy.querySelectorAll("p, div").forEach((part) => part.append(" "));
    return copy.textContent;
  }

  // Read "14", "0.25", "1/6400" or "1,800".
  function read(text) {
    const parts = text.replace(/(?<=[1-9]\d*),(?=\d{3}\b)/g, "").replace("−", "-").split("/");
    const [top, bottom = 1] = parts.map((part) => (part.trim() ? Number(part) : NaN));
    return parts.length > 2 ? NaN : top / bottom;
  }

  // Return the place of a typed number among those recorded, and what must be said about it.
  function placeOfNumber(text, { numbers, given, verdicts }) {
    const typed = read(text);
    if (!Number.isFinite(typed)) return [-1, "Type a number, such as 12, 0.25 or 1/3."];
    const exact = numbers.findIndex(([number]) => number === typed);
    if (exact >= 0) return [exact, ""];
    // Of its two neighbours take a wrong one if there is one, so that a miss is never praised.
    const above = numbers.findIndex(([number]) => number > typed);
    const around = above < 0 ? [numbers.length - 1] : [above - 1, above].filter((k) => k >= 0);
    around.sort((a, b) => Math.abs(numbers[a][0] - typed) - Math.abs(numbers[b][0] - typed));
    const near = around.find((k) => verdicts[given[k]][0] !== "right") ?? around[0];
    return [near, `Only a notebook can mark exactly ${text}. This is for ${numbers[near][1]}:`];
  }

  // Answers are recorded in the order of an odometer whose wheels are the form's fields.
  function placeOfChoices(form) {
    const turn = (place, { options, selectedIndex, checked }) =>
      options ? place * (options.length - 1) + selectedIndex - 1 : place * 2 + Number(checked);
    return [[...form.querySelectorAll("select, input")].reduce(turn, 0), ""];
  }

  // Orders are listed. One more verdict after theirs is for any choice that repeats a step.
  function placeOfOrder(form, { orders }) {
    const place = orders.indexOf([...form.querySelectorAll("select")].map((m) => m.value).join(" "));
    return [place < 0 ? orders.length : place, ""];
  }

  function placeOfAnswer(form, record) {
    if (record.numbers) return placeOfNumber(form.querySelector("input").value.trim(), record);
    return record.orders ? placeOfOrder(form, record) : placeOfChoices(form);
  }

  function exercise(form) {
    const box = form.querySelector(".verdict");
    const say = (words) => Object.assign(document.createElement("p"), { textContent: words });
    form.oninput = () => box.replaceChildren();
    form.onsubmit = async (event) => {
      event.preventDefault();
      try {
        const record = await load(form.dataset.verdicts);
        const [place, caveat] = placeOfAnswer(form, record);
        if (place < 0) return box.replaceChildren(say(caveat));
        const [status, reason] = record.verdicts[record.given[place]];
        box.innerHTML = record.boxes[status];
        box.querySelector(".reason").textContent = reason;
        if (caveat) box.prepend(say(caveat));
      } catch (error) {
        box.replaceChildren(say(error.message));
      }
    };
  }

  document.querySelectorAll(".recorded").forEach(widget);
  document.querySelectorAll("form.marked").forEach(exercise);
})();
