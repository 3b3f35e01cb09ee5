/** Supplied by the build: a name for the site's contents, and every file in it. */
declare module "taut:release" {
  const release: { readonly id: string; readonly files: readonly string[] };
  export default release;
}
