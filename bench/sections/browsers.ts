// The corpus again, in each browser that is installed.

import { readFileSync } from 'node:fs';
import { BROWSERS } from '../browser/browsers.js';
import type { Plan, PlannedWorkload } from '../browser/page.js';
import { type Site, visit } from '../browser/visit.js';
import { versionOf } from '../harness/host.js';
import { moduleOf } from '../harness/modules.js';
import { buildPeer, RE2C_WASM } from '../peers/compiled.js';
import { byName, geometricMean, type Rows } from '../harness/table.js';
import { grammarOf } from '../inputs/specs.js';
import { CORPUS } from '../inputs/workloads.js';
import { pick, pickLayouts, type Section, type Settings } from './section.js';

export const browsers: Section = async (settings) => {
  const site = await siteFor(settings);
  const rows: Rows = {};
  for (const browser of BROWSERS) {
    const command = browser.command();
    const files = command ? Object.values(await visit(browser, command, site)) : [];
    rows[browser.name] = command
      ? byName(Object.keys(files[0] ?? {}), (name) => geometricMean(files.map((it) => it[name])))
      : { code: 'missing' };
  }
  const caption = 'The geometric mean over the same files, in MB/s:';
  return { means: { caption, corner: 'browser', rows } };
};

async function siteFor(settings: Settings): Promise<Site> {
  const site = new Map<string, Uint8Array | string>();
  const publish = (contents: Uint8Array): string => {
    const path = `/${site.size}`;
    site.set(path, contents);
    return path;
  };
  const withPeer =
    (settings.only?.includes('re2c-wasm') ?? true) && RE2C_WASM.needs.every(versionOf);

  const workloads: PlannedWorkload[] = [];
  for (const { name, spec, input } of pick(CORPUS, settings.workloads)) {
    const layouts: Record<string, string> = {};
    for (const layout of pickLayouts(settings)) {
      layouts[layout] = publish((await moduleOf(spec, layout)).wasm);
    }
    workloads.push({
      name,
      input: publish(input.read()),
      judge: publish((await moduleOf(spec)).wasm),
      layouts,
      peer: withPeer ? publish(readFileSync(buildPeer(RE2C_WASM, grammarOf(spec)))) : undefined,
    });
  }
  return site.set('/plan', JSON.stringify({ effort: settings.effort, workloads } satisfies Plan));
}
