import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const MODEL = "testdata/fairing.stp";
const MARKUP = "<img src=x onerror=alert(1)>";
const scratch = mkdtempSync(join(tmpdir(), "knotwise-"));
let browser;

function knotwise(...words) {
  return spawnSync("build/knotwise", words, { encoding: "utf8" });
}

function report(name, ...words) {
  const path = join(scratch, name);
  knotwise(...words, "-o", path);
  return path;
}

/** Runs the steps on a report, and fails on any error, dialog or request. */
async function visit(path, steps, { init, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1200, height: 760 },
    reducedMotion: "reduce",
    ...options,
  });
  const page = await context.newPage();
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  if (init) await page.addInitScript(init);
  await page.goto(url);
  if (options.javaScriptEnabled !== false) await page.waitForSelector("body.ready");
  await steps(page);
  await context.close();
  assert.deepEqual(faults, []);
}

/** The share of the view that is near a colour. */
function shareOf(page, colour) {
  return page.evaluate(async (want) => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    const canvas = document.querySelector("canvas");
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      count += want.every((value, k) => Math.abs(data[i + k] - value) < 12);
    return count / (data.length / 4);
  }, colour);
}

const picture = (page) => page.locator("canvas").screenshot();
const rows = (page) => page.locator("#findings tbody tr");
const GAP_COLOUR = [0xd5, 0x5e, 0x00];
const DARK_STRIPE = [26, 26, 26];
let audit;

before(async () => {
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [
      "--enable-unsafe-swiftshader",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
  audit = report("audit.html", "audit", MODEL);
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

test("picking the worst finding flies to it, and picking it in the view selects its row", () =>
  visit(audit, async (page) => {
    const gap = JSON.parse(knotwise("audit", MODEL, "--format", "json").stdout).joints.find(
      (joint) => joint.verdict === "gap",
    );
    const title = `Faces ${gap.faces[0]} and ${gap.faces[1]}`;
    assert.match(
      await rows(page).first().innerText(),
      new RegExp(`Gap\\s+${title}\\s+${Number(gap.gap.toPrecision(3))}`),
    );
    await rows(page).first().click();
    assert.match(
      await page.innerText("#details"),
      new RegExp(`${title}[^]*up to ${Number(gap.gap.toPrecision(3))} mm`),
    );
    assert.equal(await page.locator("#details .limit").count(), 3);

    await page.keyboard.press("Escape");
    assert.equal(await page.locator("[aria-current]").count(), 0);
    await page.locator("canvas").click();
    assert.match(await page.innerText("tr[aria-current]"), new RegExp(title));
  }));

test("the legend and the search filter the table and the view", () =>
  visit(audit, async (page) => {
    await rows(page).first().click();
    await page.keyboard.press("Escape");
    assert.ok((await shareOf(page, GAP_COLOUR)) > 0);
    await page.getByRole("checkbox", { name: /^Gap/ }).uncheck();
    assert.equal(await shareOf(page, GAP_COLOUR), 0);
    assert.match(await rows(page).first().innerText(), /^Kink/);
    await page.fill("#search", "kink knot");
    assert.equal(await rows(page).count(), 1);
    await page.fill("#search", "");
    await page.getByRole("button", { name: "Angle" }).click();
    const angles = (await page.locator("#findings td:nth-child(4)").allInnerTexts())
      .map(Number)
      .filter(Number.isFinite);
    assert.deepEqual(
      angles,
      [...angles].sort((a, b) => b - a),
    );
  }));

test("zebra stripes and curvature maps are drawn", () =>
  visit(audit, async (page) => {
    assert.ok((await shareOf(page, DARK_STRIPE)) < 0.001);
    await page.selectOption("#style", "zebra");
    assert.ok((await shareOf(page, DARK_STRIPE)) > 0.03);
    const level = await picture(page);
    await page.fill("#direction", "90");
    assert.notDeepEqual(await picture(page), level);
    await page.selectOption("#style", "radius");
    assert.match(await page.innerText("#scale"), /Smallest radius, mm/);
    assert.ok((await shareOf(page, DARK_STRIPE)) < 0.001);
  }));

test("the keyboard and the mouse move the view, and a standard view brings it back", () =>
  visit(audit, async (page) => {
    await page.locator("canvas").press("1");
    const home = await picture(page);
    await page.keyboard.press("ArrowLeft");
    assert.notDeepEqual(await picture(page), home);
    await page.keyboard.press("1");
    const box = await page.locator("canvas").boundingBox();
    await page.mouse.move(box.x + 100, box.y + 100);
    await page.mouse.down();
    await page.mouse.move(box.x + 200, box.y + 140, { steps: 2 });
    await page.mouse.up();
    assert.notDeepEqual(await picture(page), home);
  }));

test("on a phone the page fits, and two fingers zoom", () =>
  visit(
    audit,
    async (page) => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
      const background = [246, 248, 250];
      const emptyBefore = await shareOf(page, background);
      const box = await page.locator("canvas").boundingBox();
      const fingers = (spread) =>
        [-1, 1].map((side) => ({ x: 195 + side * spread, y: box.y + box.height / 2 }));
      const session = await page.context().newCDPSession(page);
      await session.send("Input.dispatchTouchEvent", {
        type: "touchStart",
        touchPoints: fingers(20),
      });
      await session.send("Input.dispatchTouchEvent", {
        type: "touchMove",
        touchPoints: fingers(90),
      });
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      assert.ok((await shareOf(page, background)) < emptyBefore - 0.2);
    },
    { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true },
  ));

test("without WebGL the table, the plots and the record still work", () =>
  visit(
    audit,
    async (page) => {
      assert.match(await page.innerText("#view-problem"), /no WebGL 2/);
      await rows(page).first().click();
      assert.equal(await page.locator("#details svg").count(), 3);
      const checksum = createHash("sha256").update(readFileSync(MODEL)).digest("hex");
      assert.match(
        await page.innerText("#record"),
        new RegExp(`${checksum}[^]*0.01 mm[^]*Knotwise \\d`),
      );
    },
    { init: () => (HTMLCanvasElement.prototype.getContext = () => null) },
  ));

test("without scripts the text report shows", () =>
  visit(audit, async (page) => assert.match(await page.innerText("pre"), /Not smooth: 1 gap/), {
    javaScriptEnabled: false,
  }));

test("a curve shows its comb and its knots", () => {
  const path = join(scratch, "curve.xml");
  writeFileSync(
    path,
    `<xml><Geometry type="BSpline" id="7"><Basis type="BSplineBasis">
    <KnotVector degree="2">0 0 0 1 2 3 3 3</KnotVector></Basis>
    <coefs geoDim="2">0 0 10 20 20 0 30 20 40 0</coefs></Geometry></xml>`,
  );
  return visit(report("curve.html", "audit", path), async (page) => {
    await rows(page).filter({ hasText: "Curve 7" }).first().click();
    assert.equal(await page.locator("#details .teeth").count(), 1);
    assert.equal(await page.locator("#details .knot").count(), 2);
  });
});

test("names stay text, in an audit and in a batch", async () => {
  const path = join(scratch, `${MARKUP}.stp`);
  writeFileSync(
    path,
    readFileSync(MODEL, "utf8").replace(
      /PRODUCT\('[^']*','[^']*'/g,
      `PRODUCT('x','</script>${MARKUP}'`,
    ),
  );
  await visit(report("named.html", "audit", path), async (page) => {
    await rows(page).first().click();
    assert.equal(await page.innerText("h1"), `${MARKUP}.stp`);
    assert.ok((await page.innerText("#details")).includes(`</script>${MARKUP}`));
    assert.equal(await page.locator("img").count(), 0);
  });
  await visit(report("named-batch.html", "check", path), async (page) => {
    assert.ok((await page.innerText("#files")).includes(MARKUP));
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("a batch leads from a rule to its files and their findings", () => {
  const broken = join(scratch, "broken.stp");
  writeFileSync(broken, "ISO-10303-21;\nHEADER;\n");
  const results = report("results.jsonl", "check", MODEL, "testdata/riveted-plate.stp", broken);
  return visit(report("batch.html", "merge", results), async (page) => {
    assert.match(await page.innerText("#tally"), /1 pass\s+1 fail\s+1 error/);
    assert.match(await page.innerText("#file-note"), /broken\.stp/);
    await page.locator("#rules tr", { hasText: "joint-gap" }).click();
    assert.equal(await page.locator("#files tbody tr").count(), 1);
    assert.match(await page.innerText("#findings-title"), /fairing\.stp/);
    assert.match(await rows(page).first().innerText(), /joint-gap\s+[\d.]+ mm/);
  });
});
