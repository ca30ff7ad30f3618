import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import test from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

import { models, read, root } from "./project.mjs";

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("syntaxes/mlv.tmLanguage.json")),
}).loadGrammar("source.mlv");

/** Each token that is not blank, as its text and its innermost scope. */
function tokens(text) {
  let stack = textmate.INITIAL;
  return text.split(/\r?\n/).flatMap((line) => {
    const found = grammar.tokenizeLine(line, stack);
    stack = found.ruleStack;
    assert.equal(stack.depth, 1, `a scope runs on past: ${line}`);
    const all = found.tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
    return all.filter(([word]) => word.trim() !== "");
  });
}

test("each kind of token has its scope", () => {
  const lines = read(`${root}/tests/editors/highlights.tsv`).split("\n").slice(1, -1);
  assert.ok(lines.length > 30);
  for (const [text, word, scope] of lines.map((line) => line.split("\t"))) {
    assert.equal(tokens(text).find(([found]) => found === word)?.[1], `${scope}.mlv`, `${word} in ${text}`);
  }
});

test("every model is tokenised, and a valid one leaves nothing without a scope", () => {
  assert.ok(models().length > 18);
  for (const file of models()) {
    const bare = tokens(read(file)).filter(([, scope]) => scope === "source.mlv");
    if (!file.includes("error")) assert.deepEqual(bare, [], file);
  }
});
