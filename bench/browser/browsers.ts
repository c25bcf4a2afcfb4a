// How to start each browser headless, on a new profile, without its background networking. Whatever
// it still asks of the network goes to the benchmark's own server as its proxy, and ends there.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { versionOf } from '../harness/host.js';

export interface Browser {
  readonly name: string;
  /** The command that starts it, or undefined if it is not installed. */
  command(): string | undefined;
  /** Fills the profile's folder, and returns the arguments that open the page. */
  prepare(profile: string, page: URL): string[];
}

const chromium: Browser = {
  name: 'Chromium',
  command: () => ['chromium', 'chromium-browser', 'google-chrome'].find(versionOf),
  prepare: (profile, page) => [
    '--headless',
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    `--proxy-server=${page.host}`,
    `--user-data-dir=${profile}`,
    // Chromium's sandbox refuses to run as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    page.href,
  ],
};

const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.max_script_run_time': 0,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.proxy.type': 1,
  'network.trr.mode': 5,
};

/** Preferences under which Firefox talks to the server of `page` alone. */
export function firefoxPreferences(page: URL): Record<string, string | number | boolean> {
  const proxies = ['http', 'ssl'].flatMap((scheme) => [
    [`network.proxy.${scheme}`, page.hostname],
    [`network.proxy.${scheme}_port`, Number(page.port)],
  ]);
  return { ...FIREFOX_PREFERENCES, ...Object.fromEntries(proxies) };
}

const firefox: Browser = {
  name: 'Firefox',
  command: () => ['firefox-esr', 'firefox'].find(versionOf),
  prepare(profile, page) {
    const lines = Object.entries(firefoxPreferences(page)).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    return ['--headless', '--no-remote', '--profile', profile, page.href];
  },
};

export const BROWSERS: readonly Browser[] = [chromium, firefox];
