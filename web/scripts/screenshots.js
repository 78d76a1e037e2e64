// Takes pictures of the playground.
//
//     node scripts/screenshots.js           docs/playground.png, for the README
//     node scripts/screenshots.js FOLDER    every scene, wide and narrow
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SCENES } from "../build/compiled/playground/scenes.js";
import { NARROW, WIDE, startBrowser } from "../tests/support/browser.js";

/** Long enough for a crowd to be on its way. */
const POSE_MILLISECONDS = 1000;

const [folder] = process.argv.slice(2);
const browser = await startBrowser();

/**
 * @param {string} scene
 * @param {object} screen
 * @param {string} path
 */
async function shoot(scene, screen, path) {
  const { page, faults } = await browser.open(`#${scene}`, screen);
  await page.waitForTimeout(POSE_MILLISECONDS);
  await page.screenshot({ path });
  await page.close();
  if (faults.length > 0) throw new Error(faults.join("\n"));
}

try {
  if (folder) {
    mkdirSync(folder, { recursive: true });
    for (const scene of SCENES.keys()) {
      await shoot(scene, WIDE, join(folder, `${scene}-wide.png`));
      await shoot(scene, { ...NARROW, deviceScaleFactor: 2 }, join(folder, `${scene}-narrow.png`));
    }
  } else {
    await shoot(
      "museum",
      WIDE,
      fileURLToPath(new URL("../../docs/playground.png", import.meta.url)),
    );
  }
} finally {
  await browser.close();
}
