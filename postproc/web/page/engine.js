// The page's side of its worker.
/* exported Engine */
'use strict';

class Cancelled extends Error {}

class Engine {
  /** @param {string} source of the worker */
  constructor(source) {
    this.address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    /** @type {Worker | undefined} */
    this.worker = undefined;
    /** @type {((error: Error) => void) | undefined} */
    this.fail = undefined;
  }

  /** Stops the request under way, if there is one. */
  cancel() {
    this.giveUp(new Cancelled());
  }

  /** @param {Error} error */
  giveUp(error) {
    if (!this.fail) return;
    this.worker?.terminate();
    this.fail(error);
    this.worker = this.fail = undefined;
  }

  /**
   * Takes the place of any request under way.
   * @param {object} request as worker.js takes it
   * @param {(percent: number) => void} [onProgress]
   * @returns {Promise<any>}
   */
  ask(request, onProgress) {
    this.cancel();
    const worker = (this.worker = this.worker ?? new Worker(this.address));
    return new Promise((resolve, reject) => {
      this.fail = reject;
      worker.onerror = (event) => this.giveUp(new Error(event.message));
      worker.onmessage = ({ data }) => {
        if (worker !== this.worker) return;
        if ('percent' in data) return onProgress?.(data.percent);
        if ('error' in data) return this.giveUp(new Error(data.error));
        this.fail = undefined;
        resolve(data.result);
      };
      worker.postMessage(request);
    });
  }
}
