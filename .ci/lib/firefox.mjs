// Debian's Firefox for the runner. Playwright drives only its own build of Firefox, so Puppeteer drives this one.

import { EventEmitter } from "node:events";

import puppeteer from "puppeteer-core";

/** Firefox resolves no host name, and has nothing to fetch or report on its own account. */
const OFFLINE_FIREFOX = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.region.update.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
};

/** Starts Firefox headless. Its pages have Puppeteer's methods, and their files always come from the server. */
export async function launchFirefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
    // With no display, WebGL needs EGL on no surface.
    env: { ...process.env, MOZ_WEBGL_FORCE_EGL: "1", EGL_PLATFORM: "surfaceless" },
    extraPrefsFirefox: { ...OFFLINE_FIREFOX, "webgl.force-enabled": true, "ui.prefersReducedMotion": 1 },
  });
  return {
    newContext: async ({ viewport }) => new Context(await browser.createBrowserContext(), viewport),
    close: () => browser.close(),
  };
}

/** As much of Playwright's context as a session uses. */
class Context extends EventEmitter {
  #context;
  #viewport;
  #timeout;

  /** @param {import("puppeteer-core").BrowserContext} context @param {{width: number, height: number}} viewport */
  constructor(context, viewport) {
    super();
    this.#context = context;
    this.#viewport = viewport;
  }

  setDefaultTimeout(ms) {
    this.#timeout = ms;
  }

  route() {}

  async newPage() {
    const page = await this.#context.newPage();
    page.setDefaultTimeout(this.#timeout);
    await page.setViewport(this.#viewport);
    this.emit("page", page);
    return page;
  }

  close() {
    return this.#context.close();
  }
}
