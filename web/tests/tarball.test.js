// The package as a user gets it: packed, and installed outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "../dist/index.js";
import { ROOT, scratch, writeScratch } from "./support/fixtures.js";

const WEB = join(ROOT, "web");
const GZIPPED_BYTES_MAX = 250_000;

function run(folder, command, ...words) {
  return execFileSync(command, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

// With its scripts, packing would build dist again, under the feet of the other tests.
run(WEB, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
const tarball = join(scratch, readdirSync(scratch)[0]);
writeScratch("package.json", '{ "type": "module" }');
run(scratch, "npm", "install", "--offline", "--no-audit", tarball);
const installed = JSON.parse(readFileSync(join(scratch, "node_modules/quickvis/package.json")));

/** A page's JavaScript as one program. */
function examplesIn(page) {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = [...text.matchAll(/^```(?:js|javascript)\n(.*?)^```/gms)].map(([, code]) => code);
  assert.ok(blocks.length > 0, `${page} has no JavaScript example`);
  return blocks.join("\n");
}

test("the tarball is small, and depends on nothing", () => {
  const { size } = statSync(tarball);
  assert.ok(size <= GZIPPED_BYTES_MAX, `it has ${size} bytes`);
  assert.equal(installed.dependencies, undefined);
});

test("the package has the library's version", async () => {
  assert.equal(installed.version, (await load()).version);
});

for (const page of ["README.md", "docs/javascript.md"]) {
  test(`the examples in ${page} print what their comments say`, () => {
    const code = examplesIn(page);
    const promised = [...code.matchAll(/^console\.log\(.*\); +\/\/ (.*)$/gm)].map(
      ([, text]) => text,
    );
    const printed = run(scratch, process.execPath, writeScratch("example.js", code));

    // In a comment, "3.13…" stands for any number that starts so.
    const pattern = promised
      .join("\n")
      .replace(/[^\w\s…]/g, "\\$&")
      .replaceAll("…", "\\d*");
    assert.ok(promised.length > 0);
    assert.match(printed.trim(), new RegExp(`^${pattern}$`));
  });
}

test("the types admit the manual's examples, and tell a walk from a batch", () => {
  const checks = `
    const oneLength: number = world.path([1, 1], [2, 2]).length;
    const manyLengths: Float64Array = world.path([1, 1], new Float64Array(2)).length;
    // @ts-expect-error: there may be no walk
    world.path([1, 1], [2, 2]).end[0];`;
  const file = writeScratch("example.ts", examplesIn("docs/javascript.md") + checks);
  const flags = [
    "--noEmit",
    "--strict",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ];
  assert.equal(run(scratch, join(WEB, "node_modules/.bin/tsc"), ...flags, file), "");
});
