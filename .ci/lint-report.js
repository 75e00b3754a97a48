// The report's scripts share one scope, so they are linted joined, as the page runs them.
// That also finds a name that is declared in two files, in none, or for nothing.
const fs = require("node:fs");
const path = require("node:path");
const { Linter } = require("eslint");
const { configs } = require("@eslint/js");
const globals = require("globals");

function scriptsUnder(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap(entry => {
    const entryPath = path.join(folder, entry.name);
    if (entry.isDirectory()) return scriptsUnder(entryPath);
    return entry.name.endsWith(".js") ? [entryPath] : [];
  });
}

const scripts = scriptsUnder(process.argv[2]);
const lines = scripts.flatMap(script => {
  const texts = fs.readFileSync(script, "utf8").split("\n");
  return texts.map((text, index) => ({ text, place: `${script}:${index + 1}` }));
});
lines.push({ text: "main();", place: "the page's call of main" });

const source = lines.map(line => line.text).join("\n");
const inBrowser = { languageOptions: { sourceType: "module", globals: globals.browser } };
const problems = new Linter().verify(source, [configs.recommended, inBrowser]);
for (const { line, column, message, ruleId } of problems) {
  console.log(`${lines[line - 1].place}:${column}: ${message} (${ruleId ?? "syntax"})`);
}
console.log(`${scripts.length} scripts, ${problems.length} problems`);
process.exitCode = problems.length > 0 ? 1 : 0;
