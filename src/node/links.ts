import { readlinkSync } from 'node:fs';
import { isAbsolute, join, parse, sep } from 'node:path';

/** Linux follows this many symbolic links in one path, and takes any more for a loop. */
const MAX_LINKS = 40;
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

export interface FollowedPath {
  /** The symbolic links on the way, those to folders too. */
  readonly links: readonly string[];
  /** The file at the end, which need not exist. There is none if the links form a loop. */
  readonly target?: string;
}

/** Does what `realpath` does, but also lists the links, and allows the target to be missing. */
export function followLinks(path: string): FollowedPath {
  const links: string[] = [];
  const names: string[] = [];
  let target = isAbsolute(path) ? '' : process.cwd();
  const goTo = (destination: string): void => {
    const { root } = parse(destination);
    target = root || target;
    names.unshift(...destination.slice(root.length).split(SEPARATOR));
  };

  goTo(path);
  while (names.length > 0) {
    const next = join(target, names.shift()!);
    const destination = readLink(next);
    if (destination === undefined) target = next;
    else if (links.push(next) > MAX_LINKS) return { links };
    else goTo(destination);
  }
  return { links, target };
}

function readLink(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}
