// What Emscripten's code and Node put beside these scripts.
declare function createCore(settings: object): Promise<Module>;
declare const FS: any;
declare const ENV: Record<string, string>;
declare const ERRNO_CODES: Record<string, number>;
declare const fs: any;
declare const process: { env: Record<string, string>; umask(): number };
declare module 'tty' {
  function isatty(descriptor: number): boolean;
}
