// The format of shared links.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { readLink, writeLink } from "../build/compiled/playground/link.js";
import { SCENES } from "../build/compiled/playground/scenes.js";

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), "utf8").trim();
const SCENE = JSON.parse(sample("link-v1.json"));

/** As docs/playground.md describes it. */
const linkOf = (text) => `v1.${deflateSync(text).toString("base64url")}`;

test("a kept link of version 1 still gives its scene", async () => {
  assert.deepEqual(await readLink(sample("link-v1.txt")), SCENE);
});

test("every scene comes back from its link unchanged", async () => {
  for (const scene of [SCENE, ...SCENES.values()])
    assert.deepEqual(await readLink(await writeLink(scene)), scene);
});

test("a bad link is refused with its cause", async () => {
  const changed = (members) => linkOf(JSON.stringify({ ...SCENE, ...members }));
  const cases = [
    ["hello", /no scene/],
    ["v2.abc", /newer playground/],
    ["v1.%%%", /damaged/],
    [sample("link-v1.txt").slice(0, -12), /cut short/],
    [linkOf("{"), /damaged/],
    [linkOf("null"), /“scene” must be an object/],
    [linkOf(" ".repeat(33e6)), /too large/],
    [changed({ query: "fly" }), /“query” must be one of see/],
    [changed({ source: [1, "2"] }), /“source” must be a number/],
    [changed({ targets: [] }), /“targets” must be a list of at least 1/],
    [changed({ within: 200 }), /“within” must be at most 180/],
    [changed({ name: {} }), /“name” must be text/],
  ];
  for (const [link, message] of cases) await assert.rejects(readLink(link), message);
});
