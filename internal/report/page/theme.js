// Follows the system's light or dark theme, until the reader chooses.

function startTheme() {
  const button = document.getElementById("theme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (dark) => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    button.textContent = dark ? "Light theme" : "Dark theme";
    button.onclick = () => apply(!dark);
  };
  system.onchange = () => apply(system.matches);
  apply(system.matches);
  button.hidden = false;
}
