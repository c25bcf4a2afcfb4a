// Stands in for the package `binaryen` in the page's build, and loads it from a copy of its one
// file. That is 13 MB of minified code, and bundling it again would take most of the build's time.

import url from '../../../node_modules/binaryen/index.js?url';

export default (await import(/* @vite-ignore */ url)).default;
