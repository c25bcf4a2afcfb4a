// Stands where an app has its webpack loader for TypeScript, which must not be given a spec.
export default function fail() {
  throw new Error('The loader for TypeScript ran.');
}
