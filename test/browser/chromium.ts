import { existsSync } from 'node:fs';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { BOUNDARY, type Sentence } from '../../src/text/sentence.js';

const PLACES = [
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];
const executablePath = process.env.CHROMIUM ?? PLACES.find((place) => existsSync(place));

/** In CI nothing is skipped, so a missing browser fails there. */
export const lacksChromium = executablePath === undefined && !process.env.CI;

/** Starts a browser for the tests around the call. It resolves no host name. */
export function useChromium() {
  let browser: Browser | undefined;
  beforeAll(async () => {
    if (!executablePath) throw new Error('Chromium is missing; install it, or set CHROMIUM to its path');
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    browser = await chromium.launch({ executablePath, args });
  }, 60_000);
  afterAll(() => browser?.close());

  return async (address: string) => {
    const page = await browser!.newPage({ locale: 'en' });
    const requests: string[] = [];
    const errors: Error[] = [];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(address);
    return { page, requests, errors };
  };
}

/** Clicks each gap of the editor that is not as in the sentence, and returns how many there were. */
export async function correctTo(page: Page, { marks }: Sentence) {
  const gaps = await page.$$eval('.gap', (all) =>
    all.map((gap) => [Number(gap.dataset.gap), gap.matches('.cut')] as const),
  );
  const wrong = gaps.filter(([gap, isCut]) => isCut !== (marks[gap] === BOUNDARY));
  for (const [gap] of wrong) await page.click(`[data-gap="${gap}"]`);
  return wrong.length;
}
