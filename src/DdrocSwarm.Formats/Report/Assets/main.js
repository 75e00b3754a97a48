// Draws the page from its embedded data.
function main() {
  document.body.dataset.ready = "true";
}
