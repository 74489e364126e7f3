// The page's worker: it takes one request at a time, and answers with progress and then a result or an error.
/* global Runner, createCore */
'use strict';

const started = Runner.start(createCore);

/** @param {{query?: object, job: Omit<Job, 'programs'>, files: File[]}} request */
async function answer({ query, job, files }) {
  const runner = await started;
  if (query) return runner.query(query);
  const programs = await Promise.all(files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
  const { program, ...outcome } = runner.run({ ...job, programs }, (percent) => postMessage({ percent }));
  return { ...outcome, program: program && new Blob([program], { type: 'application/octet-stream' }) };
}

onmessage = ({ data }) =>
  answer(data).then(
    (result) => postMessage({ result }),
    (error) => postMessage({ error: String(error?.message ?? error) }),
  );
