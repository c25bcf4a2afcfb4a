// A web server's access log in the combined format, made from a fixed seed.

import { fill, type Random } from './generated.js';

const PARTS = 'api v2 users orders static assets images search cart index.html app.js logo.svg';

const AGENTS = [
  'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36',
  'curl/8.5.0',
  'Go-http-client/2.0',
];

/** `isCommon` leaves out the referrer and the agent, as the common format does. */
export function accessLog(length: number, isCommon = false): string {
  return fill(length, (random) => {
    const twoDigits = (limit: number): string => String(random.below(limit)).padStart(2, '0');
    const host = [0, 1, 2, 3].map(() => random.below(256)).join('.');
    const user = random.word('- - - - - ada grace');
    const time = `${twoDigits(28)}/Dec/2026:${[24, 60, 60].map(twoDigits).join(':')} +0000`;
    const request = `${random.word('GET GET GET POST HEAD')} ${pathOf(random)} HTTP/1.1`;
    const status = random.word('200 200 200 200 304 404 500');
    const size = status === '304' ? '-' : random.below(10 ** (2 + random.below(5)));
    const referrer = random.below(2) ? '-' : `https://example.com${pathOf(random)}`;
    const rest = isCommon ? '' : ` "${referrer}" "${AGENTS[random.below(AGENTS.length)]}"`;
    return `${host} - ${user} [${time}] "${request}" ${status} ${size}${rest}\n`;
  });
}

function pathOf(random: Random): string {
  const query = random.below(4) ? '' : `?id=${random.below(100_000)}`;
  return `/${random.some(4, '/', () => random.word(PARTS))}${query}`;
}
