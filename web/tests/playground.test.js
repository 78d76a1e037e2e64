// The playground in Chromium. Lengths are checked against worked examples and the native program.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { SCENES } from "../build/compiled/playground/scenes.js";
import { NARROW, startBrowser } from "./support/browser.js";
import { ROOM, ROOT, box, polygon, program, writeTargets } from "./support/fixtures.js";

const feature = (geometry, properties) => ({ type: "Feature", properties, geometry });
const point = (coordinates, properties) => feature({ type: "Point", coordinates }, properties);
const collection = (...features) => JSON.stringify({ type: "FeatureCollection", features });

const [WEST, EAST] = [
  [1, 5],
  [8, 5],
];
const ROOM_FILE = collection(feature(ROOM), point(WEST, { role: "source" }), point(EAST));

/** From the west to the line through the east and the pillar's corner (6, 4). */
const TO_SEE = 7 / Math.sqrt(5);

function assertNear(value, expected, tolerance = 1e-6) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);
}

/** Saves the map and the walk, and has the program answer the same question. */
async function assertAgreesWithProgram(visit, flags = [], tolerance = 1e-6) {
  const map = await visit.save("save-map");
  const [walk, ...places] = JSON.parse(readFileSync(await visit.save("save-walk"))).features;
  const [source, ...targets] = places.map(({ geometry }) => geometry.coordinates);
  const question = [
    walk.properties.query,
    map,
    "--from",
    source,
    "--targets",
    writeTargets(targets),
  ];
  const expected = Number(program(...question, ...flags).at(-1).length);

  assert.ok(expected > 0);
  assertNear(await visit.length(), expected, tolerance);
  assertNear(
    parseFloat((await visit.text("figure")).replace(",", "")),
    expected,
    expected / 1000 + tolerance,
  );
}

/** Drops the room. Returns the pixel of each place, as told by the two handles. */
async function openRoom(visit) {
  await visit.drop("room.geojson", ROOM_FILE);
  await visit.page.evaluate(() => scrollTo(0, 0));
  const [west, east] = [await visit.centreOf(".source"), await visit.centreOf(".target")];
  const scale = (east[0] - west[0]) / (EAST[0] - WEST[0]);
  return (x, y) => [west[0] + (x - WEST[0]) * scale, west[1] - (y - WEST[1]) * scale];
}

describe("the playground", () => {
  let browser, wide;
  before(async () => {
    browser = await startBrowser();
    wide = await browser.open();
  });
  after(() => browser.close());

  /** Starting a page takes a while, so most tests share one. None may leave an error in it. */
  function check(name, body, openPage = () => wide) {
    it(name, async () => {
      const visit = await openPage();
      await body(visit, visit.page);
      assert.deepEqual(visit.faults.splice(0), []);
      if (visit !== wide) await visit.page.close();
    });
  }

  check("opens with a walk, which follows a drag of either end", async (visit) => {
    assert.match(await visit.text("timing"), /vertices · index [\d.]+ .s · query [\d.]+ .s/);
    for (const handle of [".source", ".target"]) {
      const before = await visit.length();
      const [x, y] = await visit.centreOf(handle);
      await visit.drag([x, y], [x + 25, y - 60]);
      assert.ok(before > 0 && before !== (await visit.length()));
      await assertAgreesWithProgram(visit);
    }
  });

  check("shows the program's length in every scene", async (visit, page) => {
    const flags = {
      town: [],
      islands: [],
      plant: ["--return", "--range", 6, "--radius", 0.4],
    };
    for (const [scene, own] of Object.entries(flags)) {
      await page.click(`#scene-${scene}`);
      // The saved map lists its rings in another order, so a tour's search may end elsewhere.
      await assertAgreesWithProgram(visit, own, scene === "plant" ? 1 : 1e-6);
    }
  });

  check("takes the range, the cone and the radius into account", async (visit, page) => {
    await openRoom(visit);
    for (const [id, value] of Object.entries({ range: 30, cone: 60, facing: 135, radius: 100 }))
      await page.locator(`#${id}`).fill(String(value));
    const sensor = ["--range", 3, "--within", 30, "--facing", 135];
    await assertAgreesWithProgram(visit, [...sensor, "--radius", 0.25]);

    await visit.drop("points.geojson", collection(point([7, 6.5], { role: "source" })));
    await visit.choose("Hide");
    await assertAgreesWithProgram(visit, [...sensor, "--radius", 0.25]);
  });

  check("draws, moves and deletes obstacles, and undoes each", async (visit, page) => {
    const pixel = await openRoom(visit);
    await visit.choose("Path");
    const lengths = [await visit.length()];

    await visit.choose("+ Block");
    await visit.drag(pixel(2, 2), pixel(3, 8));
    lengths.push(await visit.length());
    assertNear(lengths.at(-1), Math.hypot(1, 3) + 1 + Math.hypot(5, 3), 0.1);

    await visit.drag(pixel(2.5, 3), pixel(2.5, 2));
    lengths.push(await visit.length());
    assertNear(lengths.at(-1), Math.hypot(1, 2) + 1 + Math.hypot(3, 1) + Math.hypot(2, 1), 0.1);

    await visit.choose("+ Wall");
    for (const y of [0.5, 9.5, 9.5]) await page.mouse.click(...pixel(7, y));
    lengths.push(await visit.length());
    await assertAgreesWithProgram(visit);

    await page.mouse.click(...pixel(2.5, 3));
    await page.click("#delete");
    const last = await visit.length();
    assertNear(last, Math.hypot(6, 4.5) + Math.hypot(1, 4.5), 0.1);

    for (const length of lengths.reverse()) {
      await page.keyboard.press("Control+z");
      assert.equal(await visit.length(), length);
    }
    for (let left = lengths.length; left > 0; left--) await page.click("#redo");
    assert.equal(await visit.length(), last);
  });

  check("adds a target to a tour, and deletes it", async (visit, page) => {
    const pixel = await openRoom(visit);
    await visit.choose("Tour");
    assertNear(await visit.length(), 2 * TO_SEE, 1e-3);

    await visit.choose("+ Target");
    await page.mouse.click(...pixel(1, 9));
    assert.equal(await visit.text("after"), " to see 2 targets");
    await page.click("#delete");
    assert.equal(await visit.text("after"), " to see 1 target");
    assert.equal(await page.isDisabled("#delete"), true);
  });

  check("works by keyboard alone", async (visit, page) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await openRoom(visit);
    await page.focus("#stage");
    await press("Tab", "ArrowDown");
    assert.ok((await visit.length()) < TO_SEE - 0.1);
    await press("Control+z");

    // The cursor starts in the middle, on the pillar.
    await page.focus("#stage");
    await press("Space", "Delete");
    assert.equal(await visit.length(), 0);

    await page.getByRole("radio", { name: "Move" }).press("ArrowRight");
    await page.focus("#stage");
    await press(
      "ArrowUp",
      "Space",
      "ArrowDown",
      "ArrowDown",
      "Space",
      "ArrowLeft",
      "Space",
      "Enter",
    );
    await assertAgreesWithProgram(visit);
  });

  check("paints each layer, and takes it off again", async (visit, page) => {
    await page.click("#scene-museum");
    const picture = async () => {
      await visit.settled();
      return page.$$eval("canvas", (all) => all.map((canvas) => canvas.toDataURL()).join());
    };
    const pictures = new Set([await picture()]);

    for (const layer of ["field", "windows", "path-map", "decomposition"]) {
      await page.check(`#layer-${layer}`);
      pictures.add(await picture());
      if (layer === "windows") assert.match(await visit.text("windows-note"), /^[1-9]\d* searched/);
      await page.uncheck(`#layer-${layer}`);
    }
    pictures.add(await picture());
    assert.equal(pictures.size, 5);
  });

  check("has a crowd that runs to see the pointer", async (visit, page) => {
    const pixel = await openRoom(visit);
    await visit.choose("Crowd");
    await page.mouse.move(...pixel(3, 5));
    assertNear((await visit.centreOf(".target"))[0], pixel(3, 5)[0], 1);
    assert.ok(Number(await visit.text("figure")) < 500);
    await page.waitForFunction(() => Number(document.getElementById("figure").textContent) > 450);
    await visit.choose("See");
  });

  check("reads a floor plan's picture, and a map in degrees", async (visit) => {
    await visit.drop("plant.png", readFileSync(join(ROOT, "examples/plant.png")));
    assert.equal(await visit.text("scene-name"), "plant.png");
    await visit.choose("Path");
    await assertAgreesWithProgram(visit);

    await visit.drop("lake", readFileSync(join(ROOT, "examples/lake.geojson")));
    const [, percent] = /longitude and latitude.* ([\d.]+)%/.exec(await visit.text("message-text"));
    await visit.choose("Path");
    await assertAgreesWithProgram(visit, [], ((await visit.length()) * percent) / 100);
  });

  check("reads polygons as obstacles, and text as Windows saves it", async (visit, page) => {
    const places = [point([3.9, 5], { role: "source" }), point([6.1, 5])];
    const text = collection(feature(polygon(box(4, 4, 6, 6))), ...places);
    await page.check("#as-obstacles");
    const buffer = Buffer.from(`\ufeff${text}`, "utf16le");
    await page.setInputFiles("#file", { name: "house.json", mimeType: "text/plain", buffer });
    await visit.settled();
    await page.uncheck("#as-obstacles");
    await visit.choose("Path");
    assertNear(await visit.length(), 2 + 2 * Math.hypot(0.1, 1));
  });

  check("keeps the scene after a bad file or link, and says why", async (visit, page) => {
    await openRoom(visit);
    const files = [
      ["", /empty/],
      ["x,y\n1,2\n", /neither GeoJSON nor a picture/],
      [ROOM_FILE.slice(0, -9), /not valid JSON/],
      ["[1, 2]", /no GeoJSON polygon/],
      [
        JSON.stringify(
          polygon([
            [0, 0],
            [1, null],
            [0, 1],
          ]),
        ),
        /finite numbers/,
      ],
      [
        JSON.stringify(
          polygon([
            [0, 0],
            [1, 1],
            [2, 2],
          ]),
        ),
        /none of it is free/,
      ],
      [collection(point(["a", 1])), /two numbers/],
    ];
    for (const [content, cause] of files) {
      await visit.drop("<img src=x>", content);
      assert.match(await visit.text("message-text"), /^Could not open “<img src=x>”/);
      assert.match(await visit.text("message-text"), cause);
      assertNear(await visit.length(), TO_SEE);
    }

    await page.goto(`${browser.url}#v1.broken`);
    assert.match(await visit.text("message-text"), /the link: it is damaged/);
    assertNear(await visit.length(), TO_SEE);
  });

  check("says so when there is no room to walk, and recovers", async (visit, page) => {
    await visit.drop("slot.geojson", JSON.stringify(polygon(box(0, 0, 100, 1))));
    await page.locator("#radius").fill("100");
    assert.equal(await visit.text("before"), "There is no answer");
    await page.click("#undo");
    assert.equal(await visit.text("before"), "The target is in sight");
  });

  const kept = readFileSync(new URL("samples/link-v1.txt", import.meta.url), "utf8").trim();
  check(
    "opens a kept link with its names as text, and reloads an edited one",
    async (visit, page) => {
      assertNear(await visit.length(), TO_SEE);
      assert.equal(await visit.text("scene-name"), "Küche <b>1</b>");
      assert.equal(await page.textContent(".target"), "<i>Door</i>");

      await visit.choose("Path");
      const length = await visit.length();
      await page.click("#copy-link");
      await page.waitForSelector("#message >> text=whole scene");
      await page.reload();
      assert.equal(await visit.length(), length);
      assert.equal(await page.isChecked("#layer-field"), true);
    },
    () => browser.open(`#${kept}`),
  );

  check(
    "fits a phone, and follows one finger and two",
    async (visit, page) => {
      for (const [key, { name }] of SCENES) {
        await page.tap(`#scene-${key}`);
        assert.equal(await visit.text("scene-name"), name);
        assert.notEqual(await visit.text("figure"), "");
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        assert.equal(width, NARROW.viewport.width);
      }

      const pixel = await openRoom(visit);
      await visit.touch([pixel(1, 5)], [pixel(1, 4)], [pixel(1, 3)]);
      assertNear(await visit.length(), 3 / Math.sqrt(5), 0.05);

      await visit.touch([pixel(4, 5), pixel(6, 5)], [pixel(3.5, 5), pixel(6.5, 5)]);
      assertNear((await visit.centreOf(".target"))[0], pixel(9.5, 5)[0], 2);
    },
    () => browser.open("#vault", NARROW),
  );
});
