// Hide what follows a prediction, up to the next mark, until the reader has chosen a guess.
for (const form of document.querySelectorAll(".fairnb-predict")) {
  const cell = form.closest(".cell");
  const sign = document.createElement("p");
  sign.className = "veil";
  sign.textContent = "The result is hidden here until you choose a guess.";
  const veil = (waiting) => {
    sign.remove();
    // No heading is ever veiled, so the mark is in the same section.
    for (let part = cell; !(part = part.nextElementSibling).matches(".veil-ends"); ) {
      part.classList.toggle("veiled", waiting);
      if (part.matches(".fairnb-answer")) part.open = !waiting;
    }
    if (waiting) cell.after(sign);
  };
  form.onchange = () => veil(false);
  form.onreset = () => veil(true);
  veil(true);
}
