// Runs before the npm command, and mends what Emscripten's use of Node's files gets wrong.
/* global FS, ENV, ERRNO_CODES, fs */

// eslint-disable-next-line no-unused-vars
var Module = { preRun: [() => Object.assign(ENV, process.env)], onRuntimeInitialized: mendFiles };

function mendFiles() {
  for (const number of [0, 1, 2]) FS.streams[number].tty = require('tty').isatty(number);

  // It finds an open file by its path, which a temporary one no longer has.
  const { stat, unlink } = FS;
  FS.unlink = (/** @type {string} */ path) => {
    unlink(path);
    for (const stream of FS.streams) if (stream && stream.path === path) stream.path = stream.nfd;
  };
  FS.stat = (/** @type {string | number} */ path) => (typeof path === 'number' ? fs.fstatSync(path) : stat(path));

  // It knows no umask, and its fsync does nothing.
  const { fchmod, rename } = FS;
  FS.rename = (/** @type {string} */ from, /** @type {string} */ to) => {
    if (fs.existsSync(to)) {
      const file = fs.openSync(from, 'r');
      fs.fsyncSync(file);
      fs.closeSync(file);
    } else {
      fs.chmodSync(from, 0o666 & ~process.umask());
    }
    rename(from, to);
  };
  FS.fchmod = (/** @type {number} */ number, /** @type {number} */ mode) => fchmod(FS.streams[number].nfd, mode);

  // A parent that is Node itself hands over pipes that do not wait.
  for (const name of ['read', 'write']) {
    const transfer = FS[name];
    FS[name] = (/** @type {unknown[]} */ ...request) => {
      for (;;) {
        try {
          return transfer(...request);
        } catch (error) {
          if (/** @type {{errno: number}} */ (error).errno !== ERRNO_CODES.EAGAIN) throw error;
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        }
      }
    };
  }
}
