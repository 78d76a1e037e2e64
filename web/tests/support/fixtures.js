// Maps, seeded points, and the native program to compare with.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const PROGRAM = process.env.QUICKVIS_PROGRAM ?? join(ROOT, "build/quickvis");

export function box(left, bottom, right, top) {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ];
}

export const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
export const line = (...coordinates) => ({ type: "LineString", coordinates });

/** A room of 10 by 10, with a pillar of 2 by 2 in its middle. */
export const ROOM = polygon(box(0, 0, 10, 10), box(4, 4, 6, 6));

/** A folder outside the checkout, which goes when the process ends. */
export const scratch = mkdtempSync(join(tmpdir(), "quickvis-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function writeScratch(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

/** Runs the native program, and returns its rows. No cell that the tests read has a comma. */
export function program(...words) {
  const options = { encoding: "utf8", stdio: "pipe", maxBuffer: Infinity };
  const output = execFileSync(PROGRAM, [...words.map(String), "--format", "csv"], options);
  const [header, ...rows] = output
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

/** Returns the path of a table of targets. */
export function writeTargets(points) {
  return writeScratch("targets.csv", ["x,y", ...points].join("\n"));
}
