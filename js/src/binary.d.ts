/** The bundler puts the bytes of the module here. */
declare module "hayrake.wasm" {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}
