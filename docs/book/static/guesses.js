// Hide what follows a prediction, up to the next mark, until the reader has chosen a guess.
(() => {
  for (const form of document.querySelectorAll(".fairnb-predict")) {
    const cell = form.closest(".cell");
    const veiled = [];
    // No heading is ever veiled, so the mark is in the same section.
    for (let part = cell; !(part = part.nextElementSibling).matches(".veil-ends"); ) {
      veiled.push(part);
    }
    const sign = document.createElement("p");
    sign.className = "veil";
    sign.textContent = "The result is hidden here until you choose a guess.";
    cell.after(sign);
    veiled.forEach((part) => part.classList.add("veiled"));
    form.onchange = () => {
      sign.remove();
      veiled.forEach((part) => part.classList.remove("veiled"));
    };
  }
})();
