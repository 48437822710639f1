// Make every picture a button that shows it at full size, in a box that scrolls.
(() => {
  const article = document.querySelector("article");
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.setAttribute("aria-label", "Enlarged picture");
  dialog.innerHTML = '<button type="button">Close</button><div tabindex="0"></div>';
  dialog.onclick = () => dialog.close();
  dialog.onclose = () => dialog.lastChild.replaceChildren();
  document.body.append(dialog);

  // A player has its own way to fill the screen, and a click on a board is a move.
  const PICTURES = ":not(.enlarge) > :is(img, [role=img]):not(.fairnb-player *, .fairnb-play *)";
  const wrap = () => {
    for (const picture of article.querySelectorAll(PICTURES)) {
      const button = document.createElement("button");
      button.type = "button";
      button.className = "enlarge";
      button.title = "Enlarge the picture";
      button.onclick = () => {
        const copy = picture.cloneNode(true);
        copy.removeAttribute("style");
        dialog.lastChild.replaceChildren(copy);
        dialog.showModal();
      };
      picture.replaceWith(button);
      button.append(picture);
    }
  };
  wrap();
  article.addEventListener("recorded-view", wrap);
})();
