// MathJax reads this when it loads. Its menu is off because the menu fetches from another host.
window.MathJax = {
  tex: { packages: { "[-]": ["autoload", "require", "noundefined"] } },
  options: { enableMenu: false, ignoreHtmlClass: ".*", processHtmlClass: "arithmatex" },
};

// A movable figure has a ready-made frame for each setting of its sliders.
document.querySelectorAll(".movable").forEach(async (figure) => {
  const { shown, bases, frames } = await (await fetch(figure.dataset.frames)).json();
  const sliders = [...figure.querySelectorAll("input")];

  const update = () => {
    let index = 0;
    sliders.forEach((slider, i) => {
      const text = shown[i][slider.valueAsNumber];
      slider.nextElementSibling.textContent = text;
      slider.setAttribute("aria-valuetext", text);
      index = index * shown[i].length + slider.valueAsNumber;
    });
    figure.querySelector(".base").innerHTML = bases[sliders[0].valueAsNumber];
    figure.querySelector(".frame").innerHTML = frames[index][0];
    figure.querySelector(".readout").textContent = frames[index][1];
  };

  figure.addEventListener("input", update);
  figure.querySelector(".controls").hidden = false;
  update();
});
